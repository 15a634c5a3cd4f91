// A folded section's count of the fields that are in use.

import { find, findAll, setText } from "../shared/dom.js";
import { filled } from "../shared/words.js";

/** @type {Controller} */
export function countInUse({ element, simulation, options, signal }) {
  function count() {
    // A link lists just the fields that differ from their defaults. A colour is in plain sight, and is left out.
    const changed = new URLSearchParams(simulation.view?.link);
    const paths = findAll(element, "[data-path]:not(.is-color)").map(({ dataset }) => dataset.path);
    // A change of the timeline has three fields, and counts once.
    const count = paths.filter((path) => changed.has(path) && !/^timeline(\.\d+\.(path|value))?$/.test(path)).length;
    setText(find(element, ".count"), count ? filled(options.words, { count }) : "");
  }
  simulation.onView(count, signal);
  // The controls for a new entry arrive after its run.
  const controls = new MutationObserver(count);
  controls.observe(find(element, "details"), { childList: true, subtree: true });
  signal.addEventListener("abort", () => controls.disconnect());
}
