// Who votes for whom, on the line and in the plane. docs/model.md and docs/plane.md have the equations.

import { between } from "./moment.js";

/**
 * @typedef {object} Moment From `momentOf`.
 * @property {View} view
 * @property {ArrayLike<number>} x each candidate's place
 * @property {ArrayLike<number>} [y] their second coordinate, in the plane
 * @property {number[]} [order] the candidates from the left, on the line
 * @property {ArrayLike<boolean | number>} [running] whether each is running; without it, all are
 */

/**
 * The chance g that a voter turns out for a candidate who is this far away.
 * @param {View} view
 * @param {number} distance
 */
function turnoutAt({ turnout: { chance, farthest } }, distance) {
  return distance > farthest ? 0 : Math.max(between(chance, (distance / farthest) * (chance.length - 1)), 0);
}

/** @param {View} view */
export const choiceIn = ({ scenario }) => scenario.choice ?? (scenario.dimensions === 2 ? "soft" : "nearest");

/**
 * A function that gives, for a voter at any place, the chance of a vote for each candidate: P_k g_k.
 * It fills the same array each time, since it is called ten thousand times a frame.
 * @param {Moment} now
 */
export function chancesAt({ view, x, y, order, running }) {
  const { smoothing, candidates } = view.scenario;
  const soft = choiceIn(view) === "soft";
  /** @type {number[]} */
  const valences = candidates.map((/** @type {{valence?: number}} */ { valence }) => valence ?? 0);
  const runners = (order ?? [...valences.keys()]).filter((k) => !running || running[k]);
  const [chances, distance, appeal] = [0, 1, 2].map(() => new Float64Array(valences.length));
  return (/** @type {number} */ voterX, voterY = 0) => {
    let [best, favourite, total] = [-Infinity, -1, 0];
    for (const k of runners) {
      const squared = (voterX - x[k]) ** 2 + (y ? (voterY - y[k]) ** 2 : 0);
      distance[k] = Math.sqrt(squared);
      appeal[k] = soft ? valences[k] - Math.sqrt(squared + smoothing * smoothing) : -distance[k];
      // Of candidates who stand together, the first has the voters to their left, and the last those to their right.
      if (appeal[k] > best || (appeal[k] === best && voterX > x[k])) [best, favourite] = [appeal[k], k];
    }
    for (const k of runners) total += chances[k] = soft ? Math.exp((appeal[k] - best) / smoothing) : +(k === favourite);
    for (const k of runners) chances[k] *= turnoutAt(view, distance[k]) / total;
    return chances;
  };
}

/**
 * Whom a voter of the sample votes for, or -1 if they stay at home.
 * @param {Float64Array} chances from `chancesAt`
 * @param {number} person an irrational rotation of this gives each the same will to vote in every run
 */
export function voteOf(chances, person) {
  let draw = (0.5 + person * 0.414214) % 1;
  return chances.findIndex((chance) => (draw -= chance) < 0);
}
