// What changes a step's run besides its controls: the links in its text, and Reset.

import { keepScenario, queryFor } from "../page/address.js";
import { find, listen, setText } from "../shared/dom.js";
import { isStacked, reveal } from "./scrolling.js";

/** @type {Controller} */
export function lesson({ simulation, options, signal }) {
  const step = find(document, ".lesson");
  const [reset, problem] = [find(step, "[data-resets]"), find(step, `#${options.problem}`)];
  /** @type {{link: string, time: number} | null} The run that a link in the text asked for, and where to stop it. */
  let wanted = null;

  /** @param {HTMLElement} button */
  function tryOut({ dataset: { link = "", time } }) {
    wanted = { link, time: Number(time ?? Infinity) };
    simulation.open(link);
    // A leading chart stays in view by itself.
    const charts = find(step, ".charts :is(.panels, .overview, .ends)");
    if (charts && isStacked() && !find(step, ".run .chart")) reveal(charts);
  }

  function backToTheText() {
    // The button is about to be hidden.
    find(step, ".run-actions a").focus();
    simulation.open(options.link);
  }

  simulation.onRefusal(({ shown, paths }) => paths.length || setText(problem, shown), signal);
  simulation.onView((view) => {
    setText(problem, "");
    reset.disabled = view.link === options.link;
    // Only a change made after the question is worth sharing, since a link that holds one skips the question.
    keepScenario(view.link === options.link || step.dataset.phase === "asking" ? null : view.link);
    if (view.link !== wanted?.link) return;
    const { time } = wanted;
    // The playback's length depends on the ghost, which another listener may be about to change.
    queueMicrotask(() => simulation.clock.pause(time / simulation.duration || 0));
    wanted = null;
  }, signal);
  listen(reset, "click", backToTheText, signal);
  listen(step, "click", ({ target }) => target.closest(".try") && tryOut(target.closest(".try")), signal);
}

/**
 * Keeps a link to Explore on the run that is on view.
 * @type {Controller}
 */
export function exploreLink({ element, simulation, signal }) {
  const anchor = find(element, "a");
  simulation.onView(({ link }) => (anchor.search = queryFor((anchor.dataset.link = link))), signal);
}
