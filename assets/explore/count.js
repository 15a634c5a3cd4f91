// The count's panel: whether it is open, and which moment it is to count. cvdash/dashboard/explore/count/ draws it.

import { keepSetting, onBack, setting } from "../page/address.js";
import { find, listen } from "../shared/dom.js";

/** During a playback or a drag, the next count is asked for this long after the last one came. */
const PAUSE_MS = 200;

/** @type {Controller} */
export function electionCount({ element, simulation, options: { alwaysOpen }, report, signal }) {
  const [panel, { clock }] = [find(element, "#count"), simulation];
  let [asked, waiting, timer] = ["", false, 0];
  /** @type {HTMLElement | null} */
  let opener = null;

  /** Dash drops an answer that a newer question has overtaken, so there is one question at a time. */
  function ask() {
    const { view, duration } = simulation;
    if (!view || panel.hidden || waiting) return;
    const fraction = clock.playing
      ? Math.round(clock.fraction * (view.time.length - 1)) / (view.time.length - 1)
      : clock.fraction;
    const moment = { link: view.link, time: fraction * duration };
    if (JSON.stringify(moment) === asked) return;
    [asked, waiting] = [JSON.stringify(moment), true];
    report(moment);
  }

  function askAgain() {
    clearTimeout(timer);
    waiting = false;
    ask();
  }

  /** Unless the address says otherwise, it is open under every system but the paper's. */
  const opensByItself = () => Boolean(simulation.view && simulation.view.scenario.system !== "plurality");

  function show() {
    panel.hidden = !alwaysOpen && (setting("count") ? setting("count") !== "1" : !opensByItself());
    ask();
  }

  /** @param {boolean} open */
  function turn(open) {
    keepSetting("count", open === opensByItself() ? null : open ? "1" : "0");
    show();
    (open ? panel : opener)?.focus();
  }

  /** @param {any} event */
  function openFrom({ target }) {
    if (!target.closest?.("[data-opens-count]")) return;
    opener = target;
    turn(true);
  }

  listen(document, "click", openFrom, signal);
  listen(find(panel, "[data-closes]"), "click", () => turn(false), signal);
  listen(signal, "abort", () => clearTimeout(timer));
  onBack(show, signal);
  simulation.onView(show, signal);
  // This also recovers from a question that was never answered.
  simulation.onSettle(askAgain, signal);
  clock.onTick(ask, signal);
  return () => {
    clearTimeout(timer);
    timer = setTimeout(askAgain, PAUSE_MS);
  };
}
