// What the browser does for the controls of a reading: it checks forms, moves answers, and keeps the focus.

import { find, findAll, listen } from "../shared/dom.js";
import { store } from "./callbacks.js";

const SEARCH_REST_MS = 150;

/** @typedef {[name: string, values: string[]]} Edit As cvdash/dashboard/data/edits.py reads it. */

/**
 * The two rules that HTML's own attributes cannot state. Their attributes hold the complaints.
 * @param {HTMLFormElement} form
 */
function check(form) {
  const { ascending, twoTicked } = form.dataset;
  const [first, second] = findAll(form, "input");
  if (ascending) second.setCustomValidity(first.valueAsNumber >= second.valueAsNumber ? ascending : "");
  if (twoTicked) find(form, ".primary").setCustomValidity(findAll(form, ":checked").length < 2 ? twoTicked : "");
}

/**
 * The neighbour moves, so that the pressed button keeps the focus.
 * @param {HTMLElement} control
 */
function move(control) {
  const item = /** @type {Element} */ (control.closest("li"));
  if (control.dataset.moves === "up" && item.previousSibling) item.after(item.previousSibling);
  if (control.dataset.moves === "down" && item.nextSibling) item.before(item.nextSibling);
  control.scrollIntoView({ block: "nearest" });
}

/** @param {HTMLElement | null} control */
function unfoldAndFocus(control) {
  control?.closest("details")?.setAttribute("open", "");
  control?.focus();
}

/**
 * Hears every edit within a card, whatever layout a callback has put there.
 * @type {(card: HTMLElement, onEdit: (edit: Edit) => void) => void}
 */
export function hearEdits(card, onEdit) {
  let resting = 0;
  listen(card, "input", ({ target }) => {
    if (target.form) check(target.form);
    if (!target.dataset.store) return;
    clearTimeout(resting);
    resting = setTimeout(() => target.isConnected && store(target.dataset.store, target.value), SEARCH_REST_MS);
  });
  listen(card, "change", ({ target }) => target.matches("select") && onEdit([target.name, [target.value]]));
  listen(card, "submit", (event) => {
    event.preventDefault();
    onEdit([event.target.name, [...new FormData(event.target).values()].map(String)]);
  });
  listen(card, "click", ({ target }) => {
    const pressed = target.closest("button[type=button]");
    if (!pressed) return;
    const { moves, leadsTo } = pressed.dataset;
    if (moves) move(pressed);
    else if (leadsTo) unfoldAndFocus(find(card, `[data-field=${leadsTo}] [name]:not(form)`));
    else if (pressed.name) onEdit([pressed.name, [pressed.value]]);
  });
}

/**
 * A callback's layout replaces the controls. Returns a function to call then, which opens the same folds, and puts
 * the focus on the same control, or else on the heading of what took its place.
 * @param {HTMLElement} card
 */
export function keepPlace(card) {
  /** @type {Map<string, boolean>} */
  const open = new Map();
  /** @type {any} */
  let focused = null;
  card.addEventListener("toggle", (/** @type {any} */ { target }) => open.set(target.dataset.fold, target.open), true);
  listen(document, "focusin", ({ target }) => (focused = card.contains(target) ? target : null));
  listen(document, "pointerdown", ({ target }) => card.contains(target) || (focused = null));

  return () => {
    for (const fold of findAll(card, "[data-fold]"))
      fold.open = "needed" in fold.dataset || (open.get(fold.dataset.fold) ?? false);
    if (!focused || (focused.isConnected && !focused.hidden)) return;
    const isTwin = (/** @type {any} */ each) => each.name === focused.name && each.type === focused.type;
    // A choice that was pressed has done its work, though the next question may have one of the same name.
    const twin = focused.type !== "button" && findAll(card, "[name]").find(isTwin);
    (twin || find(card, "h4[tabindex]"))?.focus({ preventScroll: Boolean(twin) });
    if (!twin || !find(card, ".summary")) card.scrollIntoView({ block: "nearest" });
  };
}
