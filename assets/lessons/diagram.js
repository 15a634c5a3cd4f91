// The Map's diagram of one parameter, on a step's scenario.

import { Diagram } from "../map/diagram.js";
import { byCoordinate } from "../map/page.js";
import { heldFixed } from "../simulation/client.js";

/** @type {Controller} */
export function diagram({ element, simulation, options: { axes, paths, words }, signal }) {
  const map = new Diagram(element, { words, signal });
  let drawn = "";
  simulation.onView((view) => {
    const fixed = heldFixed(byCoordinate(view), paths);
    if (fixed !== drawn) map.show(view.link, axes);
    drawn = fixed;
  }, signal);
}
