// See `shown_while` in cvdash/dashboard/widgets.py.

import { valueAt } from "../shared/words.js";

/** @type {Controller} */
export function shownWhile({ element, simulation, options, signal }) {
  simulation.onView((view) => {
    element.hidden = (options.path ? valueAt(options.path, view) : view.link) !== options.value;
  }, signal);
}
