// Who votes for whom, on the line and in the plane. The Model page has the equations.

import { between } from "./moment.js";

/**
 * @typedef {object} Moment From `momentOf`.
 * @property {View} view
 * @property {ArrayLike<number>} x each candidate's place
 * @property {ArrayLike<number>} [y] their second coordinate, in the plane
 * @property {number[]} [order] the candidates from the left, on the line
 * @property {number[]} runners those who are running
 * @property {any} stage from `stageAt`
 * @property {ArrayLike<number> | null} primaryShares each one's share in their party's race, until the primaries
 */

/**
 * The chance g that a voter turns out for a candidate who is this far away.
 * @param {any} stage
 * @param {number} distance
 */
function turnoutAt({ turnout: { chance, farthest } }, distance) {
  return distance > farthest ? 0 : Math.max(between(chance, (distance / farthest) * (chance.length - 1)), 0);
}

/**
 * A function that gives, for a voter at any place, the chance of a vote for each candidate: P_k g_k.
 * It fills the same array each time, since it is called ten thousand times a frame.
 * @param {Moment} now
 * @param {number[]} runners
 */
function chancesAmong({ view, stage, x, y }, runners) {
  const { smoothing } = view.scenario;
  const soft = view.scenario.choice === "soft";
  const valences = Array.from(x, (_, k) => stage.inForce.values[`candidates.${k}.valence`]);
  const [chances, distance, appeal] = [0, 1, 2].map(() => new Float64Array(x.length));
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
    for (const k of runners) chances[k] *= turnoutAt(stage, distance[k]) / total;
    return chances;
  };
}

/**
 * The same, for the race that is on. Before the primaries, a party's voters choose among its own candidates.
 * @param {Moment} now
 */
export function chancesAt(now) {
  const { smoothing, candidates } = now.view.scenario;
  const runners = now.order ?? now.runners;
  if (!now.primaryShares) return chancesAmong(now, runners);
  const [left, right] = ["left", "right"].map((party) => {
    const members = runners.filter((k) => candidates[k].party === party);
    return chancesAmong(now, members.length ? members : runners);
  });
  const chances = new Float64Array(candidates.length);
  return (/** @type {number} */ voterX, voterY = 0) => {
    const [onTheLeft, ofLeft, ofRight] = [
      1 / (1 + Math.exp(voterX / smoothing)),
      left(voterX, voterY),
      right(voterX, voterY),
    ];
    for (const k of runners) chances[k] = onTheLeft * ofLeft[k] + (1 - onTheLeft) * ofRight[k];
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
