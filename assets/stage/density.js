// The voters' density at one moment, on the electorate's chart.
//
// The chart is linear, so that area is votes. But camps grow ten to a hundred times as tall as the starting hill, so
// each moment is scaled to fit an axis that runs from 0 to 1. The scale changes smoothly, and the axis never moves.

import { number, say } from "../shared/words.js";

const FULLEST = 0.88;
// The peak still rises as camps form: a fourteenth of the run's tallest is drawn at about 60% of its height.
const GROWTH = 0.2;
const TABLE_BIN = 0.2;

/**
 * The server sends the density's square root, whose whole numbers keep more detail in the tails.
 * @param {any} moment from `momentOf`
 * @returns {Float32Array} along the run's grid
 */
export const densityAt = ({ view, blend }) =>
  blend(view.heights).map((/** @type {number} */ level) => (level * view.heightUnit) ** 2);

/**
 * The density that the top of the chart stands for.
 * @param {View} view
 * @param {Float32Array} density
 */
export function topFor(view, density) {
  const peak = density.reduce((one, other) => Math.max(one, other));
  return peak / (FULLEST * (peak / view.tallest) ** GROWTH) || 1;
}

/**
 * Shares of the electorate in bins, since a sample of the density could miss a narrow camp.
 * @param {any} moment
 */
export function densityTable(moment) {
  const density = densityAt(moment);
  const total = density.reduce((sum, value) => sum + value);
  /** @type {Map<number, number>} */
  const bins = new Map();
  density.forEach((value, i) => {
    const bin = Math.floor(moment.view.grid[i] / TABLE_BIN);
    bins.set(bin, (bins.get(bin) ?? 0) + value / total);
  });
  const edge = (/** @type {number} */ bin) => number("edge", bin * TABLE_BIN);
  const rows = [...bins].map(([bin, share]) => [
    say("from_to", { low: edge(bin), high: edge(bin + 1) }),
    number("share", share),
  ]);
  return [[say("opinion"), say("of_all_voters")], ...rows];
}
