// The invitation on a first visit. It goes once it has been taken up, or anything has been changed.

import { find, listen } from "../shared/dom.js";
import { pinRun } from "./pin.js";

const USED = "cvdash.welcomed";

/** @type {Controller} */
export function welcome({ element, simulation, options, signal }) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const hint = find(element, ".welcome-hint");

  function dismiss() {
    hint.hidden = true;
    try {
      sessionStorage.setItem(USED, "yes");
    } catch {
      // A browser that refuses storage only shows it again.
    }
  }

  function tryIt() {
    if (!simulation.view) return;
    pinRun(simulation, simulation.view);
    simulation.change(options.changes);
    simulation.clock.pause(calm ? 1 : 0);
    if (!calm) simulation.clock.play();
    find(document, ".play").focus({ preventScroll: true });
  }

  try {
    hint.hidden = sessionStorage.getItem(USED) !== null;
  } catch {
    // As above.
  }
  listen(find(element, "button"), "click", tryIt, signal);
  // Not during a drag, as the page would shift under the finger.
  simulation.onSettle(() => simulation.view?.link && dismiss(), signal);
  let begun = calm;
  simulation.onView(() => {
    if (!begun) simulation.clock.play();
    begun = true;
  }, signal);
}
