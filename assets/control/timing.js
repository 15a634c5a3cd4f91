// Says on a control whether it shows a value at the start of the run, or a later one.

import { setText } from "../shared/dom.js";
import { fieldAt, say, valueAt, withMinus } from "../shared/words.js";
import { stageAt } from "../stage/moment.js";

const MOST_LISTED = 3;

/**
 * Each later value that a path takes, with its time.
 * @param {View} view
 * @param {string} path
 */
function changesTo(view, path) {
  let before = valueAt(path, view);
  return view.stages.flatMap((/** @type {{time: number}} */ { time }) => {
    const value = valueAt(path, stageAt(view, time).inForce);
    return value === before ? [] : { time, value: (before = value) };
  });
}

/**
 * @param {HTMLElement} control
 * @param {HTMLElement} line
 * @param {import("../simulation/client.js").SimulationClient} simulation
 * @param {string} path
 */
export function showTiming(control, line, simulation, path) {
  const [view, { from }] = [/** @type {View} */ (simulation.view), simulation];
  // All of a candidate's settings are still open until they enter.
  const hasYetToEnter = view.values[path.replace(/^(candidates\.\d+)\..*|.*/, "$1.enters")] >= (from ?? 0);
  const timing = from && !hasYetToEnter ? (view.timing[path] ?? "fixed") : "direct";
  control.classList.toggle("later", timing === "changeable");
  control.classList.toggle("fixed", timing === "fixed");

  const written = (/** @type {unknown} */ value) =>
    value == null ? fieldAt(path, view).unset : withMinus(String(value));
  const changes = view.timing[path] === "changeable" && view.scenario.timeline.length ? changesTo(view, path) : [];
  const listed = changes.map((/** @type {any} */ { time, value }) =>
    say("value_from", { time, value: written(value) }),
  );
  const later = [...listed.slice(0, MOST_LISTED), ...(listed.length > MOST_LISTED ? ["…"] : [])].join(", ");
  const words = timing === "changeable" ? "shows_later" : "shows_start";
  setText(line, later && say(words, { time: from, start: written(valueAt(path, view)), later }));
}
