// Holds one file, and streams it to the server with each correction. cvdash/dashboard/data/reading.py has the loop.

import { find, setText } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";
import { filled } from "../shared/words.js";
import { markStale, store } from "./callbacks.js";
import { hearEdits, keepPlace } from "./forms.js";

/**
 * @typedef {import("./forms.js").Edit} Edit
 * @typedef {object} Held A file, and what the server last made of it.
 * @property {string} title
 * @property {number} size
 * @property {Promise<ArrayBuffer | null> | null} bytes null after a visit to another page, if they could not be kept
 * @property {AbortController} stop
 * @property {Promise<unknown>} [sending]
 * @property {{corrections: string, answer: object}} [last]
 */

export class Reading {
  /** @type {Edit[]} */
  edits = [];
  /** @type {Held | null} */
  #held = null;
  /** Rises with each edit and each file, so that an answer to an earlier one is known for what it is. */
  #serial = 0;
  /** The last serial for which Python's corrections, and its layout, have come. */
  #heard = { corrected: 0, shown: 0 };
  /** Whether the next layout is to be scrolled into view. */
  #reveals = false;
  #options;
  #report;
  #card;
  #review;
  #unsent;
  #restorePlace;

  /** @param {Mounted} mounted */
  constructor({ element, options, report }) {
    this.#options = options;
    this.#report = report;
    this.#card = find(element, ".reading");
    this.#review = find(element, ".review");
    this.#unsent = find(element, ".unsent");
    this.#restorePlace = keepPlace(this.#card);
    hearEdits(this.#card, (edit) => {
      this.edits = [...this.edits, edit];
      if (this.#held) store(options.edits, { serial: this.#begin(), edits: this.edits });
    });
  }

  /** For `resume`, after a visit to another page. */
  get state() {
    if (!this.#held) return null;
    const { title, size, last } = this.#held;
    return { title, size, last, edits: this.edits };
  }

  /** @type {(state: NonNullable<Reading["state"]>, bytes: ArrayBuffer | null) => void} */
  resume({ edits, ...held }, bytes) {
    this.#hold({ ...held, bytes: bytes && Promise.resolve(bytes), stop: new AbortController() }, edits);
  }

  /**
   * Returns whether the file was taken.
   * @param {Blob} file
   * @param {string} title
   * @param {Edit[]} edits
   */
  open(file, title, edits = []) {
    const { largestFile, words } = this.#options;
    const tooLarge = file.size > largestFile;
    this.refuse(tooLarge ? filled(words.tooLarge, { title, megabytes: Math.ceil(file.size / 1e5) / 10 }) : "");
    if (tooLarge) return false;
    const awaited = this.#held?.bytes === null && this.#held.title === title && this.#held.size === file.size;
    // A copy, since the browser cannot send a file again once it has changed on disk.
    const bytes = file.arrayBuffer().catch(() => null);
    this.#hold({ title, size: file.size, bytes, stop: new AbortController() }, awaited ? this.edits : edits);
    return true;
  }

  /** The file's bytes, once the browser has read them. */
  get bytes() {
    return this.#held?.bytes;
  }

  /** @type {(held: Held, edits: Edit[]) => void} */
  #hold(held, edits) {
    this.outdate();
    const heading = find(this.#card, "h3");
    this.#review.hidden ||= heading.textContent !== held.title;
    setText(heading, held.title);
    this.#card.hidden = false;
    this.#held = held;
    this.edits = edits;
    if (edits.length) store(this.#options.edits, { serial: this.#begin(), edits });
    else this.#read(this.#begin(), this.#options.unedited);
  }

  /** Brings the next answer into view. On a phone it would otherwise appear below the screen. */
  revealNext() {
    this.#reveals = true;
  }

  /** @param {string} why */
  refuse(why) {
    setText(this.#unsent, why);
  }

  /** The answers have changed, so what is on show can no longer be used. */
  outdate() {
    this.#held?.stop.abort();
    this.#held = null;
    this.#reveals = false;
    this.#serial++;
    markStale(this.#review, true);
  }

  close() {
    this.outdate();
    this.refuse("");
    this.edits = [];
    this.#card.hidden = true;
    this.#report(null);
  }

  /** @param {any} options with what the callbacks have added */
  hear({ corrected, shown }) {
    if (corrected?.serial === this.#serial && this.#heard.corrected !== this.#serial) {
      this.#heard.corrected = this.#serial;
      this.#read(this.#serial, corrected.request);
    }
    if (!shown || shown.serial === this.#heard.shown) return;
    this.#heard.shown = shown.serial;
    const current = shown.serial === this.#serial;
    markStale(this.#review, !current);
    if (current) {
      this.#review.hidden = false;
      setText(find(this.#card, "header [role=status]"), shown.status);
    }
    this.#restorePlace();
    if (!current || !this.#reveals) return;
    this.#reveals = false;
    // The layout may be drawn just after these options have come.
    requestAnimationFrame(() => this.reveal());
  }

  /** Scrolls only as far as is needed to show the heading and the question, the refusal or the histogram. */
  reveal() {
    this.#review.firstElementChild?.scrollIntoView({ block: "nearest" });
    this.#card.firstElementChild.scrollIntoView({ block: "nearest" });
  }

  #begin() {
    markStale(this.#review, true);
    setText(find(this.#card, "header [role=status]"), this.#options.words.reading);
    return ++this.#serial;
  }

  /**
   * One upload at a time, and then the latest corrections. None is needed if they are the same as before.
   * @param {number} serial
   * @param {{corrections: object}} request what Python has made of the edits
   */
  async #read(serial, request) {
    const held = /** @type {Held} */ (this.#held);
    await held.sending;
    if (serial !== this.#serial) return;
    const corrections = JSON.stringify(request.corrections);
    if (held.bytes && corrections !== held.last?.corrections)
      await (held.sending = this.#send(held, corrections).then((answer) => (held.last = { corrections, answer })));
    const forgotten = { error: { message: this.#options.words.forgotten } };
    const answer = corrections === held.last?.corrections ? held.last.answer : forgotten;
    if (serial === this.#serial) this.#report({ serial, title: held.title, request, ...answer });
  }

  /**
   * @param {Held} held
   * @param {string} corrections
   */
  async #send(held, corrections) {
    const { words, largestAnswer } = this.#options;
    const bytes = await held.bytes;
    if (!bytes) return { error: { message: words.unopened } };
    let answer;
    try {
      answer = { survey: await postForJson("/ui/survey", new Blob([corrections, "\n", bytes]), held.stop.signal) };
    } catch (error) {
      if (held.stop.signal.aborted) return {};
      if (!(error instanceof Refusal)) throw error;
      answer = { error: error.details };
    }
    return new Blob([JSON.stringify(answer)]).size > largestAnswer ? { error: { message: words.tooWide } } : answer;
  }
}
