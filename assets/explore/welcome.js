// The invitation on a first visit. It goes once it has been taken up, or anything has been changed.
// An explanation takes its place for as long as the run that it led to is on view.

import { find, listen } from "../shared/dom.js";
import { recall, remember } from "../shared/session.js";
import { pinRun } from "./pin.js";

const USED = "cvdash.welcomed";

/** @type {Controller} */
export function welcome({ element, simulation, options, signal }) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const [hint, why] = [find(element, ".welcome-hint"), find(element, ".welcome-why")];
  let invited = false;

  function dismiss() {
    hint.hidden = true;
    remember(USED, true);
  }

  function tryIt() {
    if (!simulation.view) return;
    invited = true;
    pinRun(simulation, simulation.view);
    simulation.change(options.changes);
    simulation.clock.pause(calm ? 1 : 0);
    if (!calm) simulation.clock.play();
    find(document, ".play").focus({ preventScroll: true });
  }

  hint.hidden = recall(USED) !== null;
  listen(find(element, "button"), "click", tryIt, signal);
  // Not during a drag, as the page would shift under the finger.
  simulation.onSettle(() => {
    if (simulation.view?.link) dismiss();
    why.hidden = !invited || simulation.view?.link !== options.explained;
  }, signal);
  let begun = calm;
  simulation.onView(() => {
    if (!begun) simulation.clock.play();
    begun = true;
  }, signal);
}
