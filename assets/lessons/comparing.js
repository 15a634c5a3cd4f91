// Runs to compare a step's run with: a ghost behind it, and panels side by side.

import { find, setText } from "../shared/dom.js";
import { postForArrays, Refusal } from "../shared/net.js";
import { fieldAt, filled, withMinus } from "../shared/words.js";
import { clientOf } from "../simulation/client.js";

/**
 * Behind the step's own run stands the run `before` it, if there is one. Behind any other stands the step's own.
 * @type {Controller}
 */
export function ghost({ element, simulation, options: { link, before, changed }, signal }) {
  const line = find(element, "p");
  /** @type {Record<"own" | "before", View | null>} */
  const runs = { own: null, before: null };

  function show() {
    const { view } = simulation;
    if (!view) return;
    if (view.link === link) runs.own = view;
    const [other, words] = view.link === link ? [runs.before, before?.words] : [runs.own, changed];
    const ghost = other && other.scenario.dimensions === view.scenario.dimensions ? other : null;
    if (ghost !== simulation.extras.ghost) simulation.show({ ghost });
    if (line) setText(line, ghost ? words : "");
  }

  /** @type {(which: "own" | "before", link: string) => Promise<void>} */
  async function fetchRun(which, link) {
    try {
      runs[which] = await postForArrays("/ui/view", { link }, signal);
      show();
    } catch (error) {
      // The step can do without a ghost that the server will not run.
      if (!(error instanceof Refusal) && !signal.aborted) throw error;
    }
  }
  let asked = false;
  simulation.onView(() => {
    show();
    // A shared link opens on another run than the step's own.
    if (!runs.own && !asked) fetchRun("own", link);
    asked = true;
  }, signal);
  if (before) fetchRun("before", before.link);
}

/**
 * A title such as "γ = {loyalty}", with a run's values in it.
 * @param {string} title
 * @param {View} view
 */
export const withValues = (title, { values }) =>
  title.replace(/\{([\w.]+)\}/g, (text, path) => {
    if (!Object.hasOwn(values, path)) return text;
    return new Map(fieldAt(path).options).get(values[path]) ?? withMinus(String(values[path]));
  });

/**
 * Keeps a run in step with its leader, apart from its own changes.
 * @type {Controller}
 */
export function follow({ simulation, options, signal }) {
  // Its own `Simulation` asks for the run that goes with the step's scenario.
  let followed = options.link;
  clientOf(options.leader).onView(({ link }) => {
    if (link !== followed) simulation.open(`${(followed = link)}&${options.changes}`);
  }, signal);
}

/**
 * A panel's title, above the picture of its start.
 * @type {Controller}
 */
export function title({ element, simulation, options, signal }) {
  simulation.onView((view) => setText(find(element, "h3"), withValues(options.title, view)), signal);
}

/**
 * A panel's title, and how its run ends.
 * @type {Controller}
 */
export function panel({ element, simulation, options, signal }) {
  const problem = find(document, `#${options.problem}`);
  simulation.onRefusal(({ shown }) => setText(problem, filled(options.refused, { message: shown })), signal);
  simulation.onView((view) => {
    const words = withValues(options.title, view);
    setText(find(element, "h3 span"), words);
    find(element, "a").setAttribute("aria-label", filled(options.explore, { title: words }));
    const warnings = view.warnings.map((/** @type {{message: string}} */ { message }) => message);
    setText(find(element, ".ending"), [`${view.sentence[0]}.`, ...warnings].join("\n"));
  }, signal);
}

/**
 * Marks the times of the snapshots on the chart of paths.
 * @type {Controller}
 */
export function marks({ simulation, options }) {
  simulation.show({ marks: options.times });
}
