// The teacher's side of a room: see cvdash/dashboard/classroom/. This holds the key, sends the requests that the
// layout's buttons describe, and keeps the counts up to date. The key is never put on the page.

import { download, el, find, findAll, listen, setText, showModal } from "../shared/dom.js";
import { isGone, load, poll, request, roomPath, save } from "./room.js";

const STORAGE_NAME = "cvdash teacher";
const POLL_MS = 1000;

/** @typedef {{code: string, key: string}} Room */

/**
 * A form's fields, by their dotted names. Those that are folded away are left out.
 * @type {(form: HTMLElement, body: any) => any}
 */
function withFields(form, body) {
  for (const field of findAll(form, "[name]")) {
    if (field.closest("details:not([open])")) continue;
    const steps = field.name.split(".");
    const last = steps.pop();
    let parent = body;
    for (const [k, step] of steps.entries()) parent = parent[step] ??= isNaN(steps[k + 1] ?? last) ? {} : [];
    parent[last] = field.type === "checkbox" ? field.checked : field.type === "number" ? +field.value : field.value;
  }
  return body;
}

/**
 * Runs what a button or form does, once at a time, and shows a refusal in the nearest place for it.
 * @type {(element: HTMLElement, source: HTMLElement, work: () => Promise<unknown>) => Promise<void>}
 */
async function attempt(element, source, work) {
  if (source.hasAttribute("aria-busy")) return;
  const problem = findAll(source.closest("dialog") ?? element, ".problem").at(-1);
  setText(problem, "");
  source.setAttribute("aria-busy", "true");
  try {
    await work();
    source.closest("dialog")?.close();
  } catch (error) {
    setText(problem, /** @type {Error} */ (error).message);
  }
  source.removeAttribute("aria-busy");
}

/**
 * Follows a room until it is gone, or until the signal is aborted.
 * @param {HTMLElement} element
 * @param {Room} room
 * @param {AbortSignal} signal
 * @param {(report: object | null) => void} onChange called when the room must be drawn again, and with null at its end
 */
function follow(element, { code, key }, signal, onChange) {
  let drawn = "";
  const problem = () => findAll(element, ".problem").at(-1);

  /** @param {any} state */
  function onState(state) {
    element.toggleAttribute("data-locked", state.locked);
    for (const count of findAll(element, "[data-count]")) setText(count, String(state[count.dataset.count]));
    const stage = [state.activity?.id, state.activity?.phase, state.activity?.round].join();
    if (stage === drawn) return;
    setText(problem(), "");
    onChange({ code, key, origin: location.origin, stage: (drawn = stage) });
  }

  /** @param {Error} error */
  function onRefusal(error) {
    if (!isGone(error)) return setText(problem(), error.message);
    if (load(STORAGE_NAME)?.key === key) save(STORAGE_NAME, null);
    onChange(null);
  }

  const pollAgain = poll({ path: roomPath(code), token: key, milliseconds: POLL_MS, onState, onRefusal, signal });

  /** @param {any} event a click on a button, or the submission of a form */
  function send(event) {
    const source = event.target.closest(event.type === "submit" ? "form[data-request]" : "button[data-request]");
    if (!source) return;
    event.preventDefault();
    const { method, path, body } = JSON.parse(source.dataset.request);
    const sent = { token: key, body: withFields(source, body) };
    attempt(element, source, () => request(method, roomPath(code) + path, sent).then(() => pollAgain()));
  }
  for (const name of ["click", "submit"]) listen(element, name, send, signal);
}

/**
 * Over plain HTTP, as in a classroom, a browser copies only what is selected. So the text goes in a box off screen.
 * @param {string} text
 */
async function copyUnseen(text) {
  function throughABox() {
    const [focused, box] = [document.activeElement, el("input", { type: "text", class: "visually-hidden" })];
    document.body.appendChild(box).value = text;
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    /** @type {HTMLElement | null} */ (focused)?.focus();
    return copied;
  }
  return navigator.clipboard?.writeText(text).then(() => true, throughABox) ?? throughABox();
}

/** @returns {Room | null} the room in a private link. The key leaves the address bar, which the projector shows. */
function takePrivateLink() {
  const [, code, key] = /^#(\w+)\.([\w-]{20,})$/.exec(location.hash) ?? [];
  if (key) history.replaceState(null, "", location.pathname + location.search);
  return key ? { code, key } : null;
}

/** @type {Controller} */
export function classPage({ element, options: words, report, signal }) {
  const [problem, status] = findAll(element, ".class-messages p");
  let following = new AbortController();
  /** @type {Room | null} */
  let room = null;
  /** @type {object | null} */
  let latest = null;
  // Charts read their size again when the root's class changes.
  document.documentElement.classList.add("projecting");

  /** @param {Room | null} next */
  function enter(next) {
    if (!next) return;
    following.abort();
    following = new AbortController();
    save(STORAGE_NAME, (room = next));
    element.toggleAttribute("data-has-room", true);
    follow(element, next, following.signal, (changed) => {
      setText(status, "");
      report((latest = changed) && { ...changed, shown: null });
      if (changed) return;
      following.abort();
      element.removeAttribute("data-has-room");
      setText(status, words.ended);
    });
  }

  /** A link to a room that has ended must not make this browser forget one that has not. */
  async function enterLinked() {
    const linked = takePrivateLink();
    try {
      if (linked) await request("GET", roomPath(linked.code), { token: linked.key, signal });
      enter(linked ?? (room ? null : load(STORAGE_NAME)));
    } catch (error) {
      setText(problem, /** @type {Error} */ (error).message);
    }
  }

  /** @type {Record<string, (button: any) => Promise<unknown>>} By the data attribute of the button. */
  const actions = {
    opens: async (button) => showModal(button.nextElementSibling),
    async "opens-room"(button) {
      const body = { rehearsal: button.dataset.opensRoom === "rehearsal" };
      enter((await request("POST", "/api/v1/rooms", { body }))?.content);
    },
    async exports(button) {
      const file = room && (await request("GET", `${roomPath(room.code)}/export.csv`, { token: room.key }));
      download(file?.content, button.dataset.exports);
    },
    async copies() {
      const copied = await copyUnseen(`${location.origin}${location.pathname}#${room?.code}.${room?.key}`);
      setText(status, copied ? words.copied : words.notCopied);
    },
  };

  /** @param {{target: HTMLElement}} event */
  function click({ target }) {
    for (const line of [problem, status]) setText(line, "");
    for (const [name, action] of Object.entries(actions)) {
      const button = /** @type {HTMLElement | null} */ (target.closest(`[data-${name}]`));
      if (button) attempt(element, button, () => action(button));
    }
  }

  /** @param {{target: HTMLSelectElement}} event */
  const lookBack = ({ target }) => target.matches("[data-shows]") && report({ ...latest, shown: +target.value });

  // Drawing the room again removes the button that was pressed, and a keyboard's place on the page with it.
  const redrawn = new MutationObserver(() => {
    if (document.activeElement === document.body) find(element, ".class-results")?.focus({ preventScroll: true });
  });
  redrawn.observe(find(element, "#class-view"), { childList: true });
  listen(element, "click", click, signal);
  listen(element, "change", lookBack, signal);
  listen(window, "hashchange", enterLinked, signal);
  listen(signal, "abort", () => (following.abort(), redrawn.disconnect()));
  enterLinked();
}

/** @type {Controller} */
export function classPanel({ element, options: { step }, report, signal }) {
  const [room, lesson] = [load(STORAGE_NAME), find(document, ".lesson")];
  if (!room) return;
  /** @type {object | null | undefined} It is undefined until the server has answered. */
  let latest;
  /** @param {"arrival" | "phase" | "room"} cause */
  const tell = (cause) => report(latest ? { ...latest, step, phase: lesson.dataset.phase, cause } : null);
  follow(element, room, signal, (changed) => {
    // A step that opens in a background tab is not one that the teacher is on.
    const cause = latest === undefined && !document.hidden ? "arrival" : "room";
    latest = changed;
    tell(cause);
  });

  const phases = new MutationObserver(() => latest && tell("phase"));
  phases.observe(lesson, { attributeFilter: ["data-phase"] });
  listen(signal, "abort", () => phases.disconnect());
  /** @param {any} event */
  const play = ({ target }) => findAll(lesson, ".choice")[target.closest("[data-chooses]")?.dataset.chooses]?.click();
  listen(element, "click", play, signal);
}
