// @ts-nocheck
// One file and the corrections to it. The server keeps nothing, so each correction sends the file again.

import { button, el, setText } from "../shared/dom.js";
import { Refusal, postForJson } from "../shared/net.js";
import { correctionsForm } from "./corrections.js";
import { inPageWords } from "./phrases.js";
import { questionBox } from "./question.js";
import { rowsUsed, summaryOf } from "./summary.js";

// What was said of one column or sheet need not hold for another.
const OF_ANSWERS = ["scale", "reverse", "missing", "order"];
const OF_TABLE = ["column", "weight", "wave", "count", ...OF_ANSWERS];
const UNDOES = { column: OF_ANSWERS, order: ["scale", "reverse"], sheet: OF_TABLE, separator: OF_TABLE };

export const megabytes = (bytes) => `${Math.ceil(bytes / 1e5) / 10} MB`;

export class Reading {
  corrections = {};
  /** What the user has opened or chosen to look at, which outlasts a correction. */
  view = {};
  #name;
  #largest;
  #fitting;
  #past = [];
  #source = null;
  #asking = false;
  #title = el("h3");
  #status = el("p", { class: "help", role: "status" });
  #undo = button("Undo", () => this.#past.length && this.#read(this.#past.pop()), { class: "small", name: "undo" });
  #body = el("div", { class: "review" });

  /** With `newTab`, Explore opens beside this page, for a file that leaving it would lose. */
  constructor(name, largest, fitting, { newTab = false } = {}) {
    this.newTab = newTab;
    [this.#name, this.#largest, this.#fitting] = [name, largest, fitting];
    const head = el("header", { class: "row" }, this.#title, this.#status, this.#undo);
    this.element = el("div", { class: "card stack reading", hidden: true }, head, this.#body);
  }

  open(file, title, corrections) {
    if (file.size > this.#largest) {
      const sizes = `That is ${megabytes(file.size)}, over the limit of ${megabytes(this.#largest)}.`;
      return this.refuse(title, `${sizes} Save only the columns you need.`);
    }
    this.#begin(title);
    // A copy, since the browser cannot send a file again once it has changed on disk.
    this.#source = { title, bytes: file.arrayBuffer().catch(() => null), stop: new AbortController() };
    this.#read(corrections);
  }

  refuse(title, message) {
    this.#begin(title);
    this.#show({ error: { message } });
  }

  close() {
    this.outdate();
    this.corrections = {};
    this.element.hidden = true;
    this.#body.replaceChildren();
  }

  /** The answers have changed, so what is on show can no longer be used. */
  outdate() {
    this.#source?.stop.abort();
    this.#source = null;
    this.#asking = false;
    this.#markStale(true);
  }

  /** Null gives a field back to the reader to work out. */
  correct(field, value) {
    const dropped = [field, ...(UNDOES[field] ?? [])];
    const kept = Object.entries(this.corrections).filter(([name]) => !dropped.includes(name));
    this.#past.push(this.corrections);
    this.#read(Object.fromEntries(value === null ? kept : [...kept, [field, value]]));
  }

  /** Moves to the control that corrects a field. */
  pointAt(field) {
    const control = this.element.querySelector(`[name="${field}"]`);
    for (let box = control; (box = box?.parentElement?.closest("details"));) box.open = true;
    control?.focus();
  }

  fit() {
    this.#fitting.choose(this.#name);
  }

  #begin(title) {
    this.outdate();
    if (title !== this.#title.textContent) this.#body.replaceChildren();
    [this.#past, this.view, this.corrections] = [[], {}, {}];
    setText(this.#title, title);
    this.element.hidden = false;
  }

  #markStale(stale) {
    this.#body.ariaBusy = stale;
    for (const links of this.#body.querySelectorAll(".onward")) links.inert = stale;
    if (stale) this.#fitting.withdraw(this.#name);
  }

  /** One request at a time, and then the latest corrections. */
  async #read(corrections) {
    const source = this.#source;
    this.corrections = corrections;
    if (!source || this.#asking) return;
    this.#asking = true;
    this.#markStale(true);
    setText(this.#status, "Reading…");
    const answer = await this.#ask(source, corrections);
    if (source !== this.#source) return;
    this.#asking = false;
    if (corrections !== this.corrections) return this.#read(this.corrections);
    this.#show(answer);
    if (answer.survey?.waves.length > 1)
      this.#fitting.offer(this.#name, { title: source.title, newTab: this.newTab }, answer.survey);
  }

  async #ask({ bytes, stop }, corrections) {
    if (!(await bytes)) return { error: { message: "The browser could not open that. Is it a folder?" } };
    const body = new Blob([JSON.stringify(corrections), "\n", await bytes]);
    try {
      return { survey: await postForJson("/ui/survey", body, stop.signal) };
    } catch (error) {
      if (!(error instanceof Refusal || stop.signal.aborted)) throw error;
      return { error: error.details };
    }
  }

  #show({ survey, error }) {
    const focused = this.element.contains(document.activeElement) && document.activeElement;
    const found = survey ?? error.found ?? {};
    const asked = error?.choices;
    const problem = () => el("p", { class: "problem refusal", role: "alert" }, inPageWords(error.message));
    const main = survey ? summaryOf(survey, this) : asked ? questionBox(error, this) : problem();
    const correctable = found.columns || Object.keys(this.corrections).length;
    this.#body.replaceChildren(main, ...(correctable ? [correctionsForm(found, this)] : []));
    this.#undo.hidden = !this.#past.length;
    this.#markStale(false);
    setText(this.#status, survey ? rowsUsed(survey) : asked ? "One question before it can be read." : "");
    if (!focused) return;
    // The focus stays on the same control, or goes to what took its place.
    const twin = [...this.element.querySelectorAll("[name]:not([hidden])")].find((each) => each.name === focused.name);
    (twin ?? main.querySelector("h4"))?.focus({ preventScroll: Boolean(twin) });
    if (!twin || !survey) this.element.scrollIntoView({ block: "nearest" });
  }
}
