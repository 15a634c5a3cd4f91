// Undo and redo. A step is a change that has settled, so a whole drag is one.

import { findAll, listen } from "../shared/dom.js";
import { recall, remember } from "../shared/session.js";

const MOST_STEPS = 200;
const STORED = `cvdash.undo ${location.pathname}`;

/** @type {Controller} */
export function undoAndRedo({ element, simulation, signal }) {
  const [undo, redo] = findAll(element, "button");
  /** @type {string[]} */
  let links = [];
  let at = -1;

  function showButtons() {
    // Not `disabled`, which would drop the focus at the last step.
    undo.setAttribute("aria-disabled", at <= 0);
    redo.setAttribute("aria-disabled", at >= links.length - 1);
  }

  function note() {
    const { view, busy } = simulation;
    if (view && !busy && view.link !== links[at]) {
      links = [...links.slice(0, at + 1), view.link].slice(-MOST_STEPS);
      at = links.length - 1;
    }
    showButtons();
  }

  /** @param {number} by */
  function go(by) {
    // A change that is still on its way is undone by dropping it.
    const unanswered = by < 0 && simulation.isChanging;
    note();
    const to = unanswered ? at : at + by;
    if (to in links) simulation.replace({ link: links[(at = to)] });
    showButtons();
  }

  /** @param {KeyboardEvent & {target: Element}} event */
  function press(event) {
    const by = { z: event.shiftKey ? 1 : -1, y: event.ctrlKey ? 1 : 0 }[event.key?.toLowerCase()];
    // Half-typed text keeps the browser's own undo.
    const own = event.target.closest("dialog, textarea, [data-editing], [type=text]:not(.control *)");
    if (!by || own || event.altKey || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    go(by);
  }

  listen(undo, "click", () => go(-1), signal);
  listen(redo, "click", () => go(1), signal);
  listen(document, "keydown", press, signal);
  simulation.onSettle(note, signal);
  simulation.onView(({ link }) => {
    if (links.length) return;
    // The steps are still there on returning to the page, if it shows the run that it was left with.
    const left = recall(STORED);
    ({ links, at } = left?.links[left.at] === link ? left : { links: [link], at: 0 });
    showButtons();
  }, signal);
  // A change that has not yet settled is a step too, if Back or a link leaves it.
  for (const name of ["popstate", "pagehide"]) addEventListener(name, note, { capture: true, signal });
  listen(window, "pagehide", () => remember(STORED, { links, at }), signal);
  showButtons();
}
