// The menu of presets, and Reset, which stays in the space on view.

import { rememberForBack } from "../page/address.js";
import { find, findAll, listen, setText } from "../shared/dom.js";

/**
 * Goes on from the last preset that was on view, even if it has been changed since.
 * @param {HTMLSelectElement} menu
 * @param {number} by
 */
export function stepPreset(menu, by) {
  const names = findAll(menu, "[data-opens]").map((option) => option.value);
  menu.value = names.at((Math.max(names.indexOf(menu.dataset.last), 0) + by) % names.length);
  menu.dispatchEvent(new Event("change"));
}

/** @type {Controller} */
export function presets({ element, simulation, signal }) {
  const menu = find(element, "select");
  /** @param {string} link */
  function open(link) {
    if (link !== simulation.view?.link) rememberForBack();
    simulation.open(link);
  }
  function choose() {
    menu.dataset.last = menu.value;
    open(menu.selectedOptions[0].dataset.opens);
  }
  const reset = () => open(find(element, ".spaces [aria-pressed=true]")?.dataset.opens ?? "");
  listen(menu, "change", choose, signal);
  listen(find(element, "[data-resets]"), "click", reset, signal);
  simulation.onView(({ preset }) => {
    if (simulation.awaits()) return;
    menu.value = preset;
    if (preset) menu.dataset.last = preset;
    setText(find(element, ".watch"), menu.selectedOptions[0]?.dataset.watch ?? "");
  }, signal);
}
