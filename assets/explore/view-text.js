// A line whose words come with each run. It is hidden while there are none.

import { find, setText } from "../shared/dom.js";

/** @type {Controller} */
export function viewText({ element, simulation, options: { key }, signal }) {
  simulation.onView((view) => {
    setText(find(element, "span"), view[key]);
    find(element, "p").hidden = !view[key];
  }, signal);
}
