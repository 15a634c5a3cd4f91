// Buttons that add and remove candidates, camps and media outlets. They join the queue of changes that drags are in.

import { explainRefusals } from "../control/control.js";
import { find, listen, setAttribute, setText } from "../shared/dom.js";
import { fieldAt, filled } from "../shared/words.js";

/** @type {Controller} */
export function addButton({ element, simulation, options: { list }, signal }) {
  const button = find(element, "button");
  listen(button, "click", () => simulation.edit(list, { add: list }), signal);
  simulation.onView(({ values }) => (button.disabled = values[list] >= fieldAt(list).most), signal);
  explainRefusals(find(element, ".problem"), simulation, list, signal);
}

/** @type {Controller} */
export function removeButton({ element, simulation, options: { entry, label }, signal }) {
  const [button, list] = [find(element, "button"), entry.slice(0, entry.lastIndexOf("."))];
  function remove() {
    // A second click before the answer would remove whoever moves up into this place.
    if (simulation.awaits(list)) return;
    simulation.edit(list, { remove: entry });
    // This button may be about to go.
    const add = find(document, `[data-adds="${list}"]`);
    add.disabled = false;
    add.focus({ preventScroll: true });
  }
  listen(button, "click", remove, signal);
  simulation.onView(({ labels, values }) => {
    setAttribute(button, "aria-label", filled(label, { name: labels[entry]?.[0] ?? "" }));
    button.disabled = !(entry in labels) || values[list] <= fieldAt(list).fewest;
  }, signal);
}

/** @type {Controller} */
export function entryName({ element, simulation, options: { entry }, signal }) {
  simulation.onView(({ labels }) => setText(find(element, "span"), labels[entry]?.[0] ?? ""), signal);
}
