// The plane's voters at one time, from the key frames of cvdash/charts/key_frames.py.

import { number, say } from "../../shared/words.js";
import { Field, rangesIn } from "./field.js";

const GRID_SIDE = 100;
const NARROWEST_BLUR_STEPS = 2;
const TABLE_BINS = 6;

/**
 * @typedef {object} Voters
 * @property {Float32Array} x of each particle
 * @property {Float32Array} y
 * @property {Field} nearby the share of all voters who are about each place: at a camp, the camp's share
 */

/**
 * The row of a table of key frames, at any time.
 * @param {{time: Float32Array, levels: Uint16Array[], unit: number, low?: number}} frames
 * @param {number} wanted
 */
export function rowAt({ time, levels, unit, low = 0 }, wanted) {
  const later = time.findIndex((each) => each > wanted);
  const after = later < 0 ? time.length - 1 : later;
  const before = later > 0 ? later - 1 : after;
  const part = before < after ? (wanted - time[before]) / (time[after] - time[before]) : 0;
  const [from, to, row] = [levels[before], levels[after], new Float32Array(levels[0].length)];
  for (let i = 0; i < row.length; i++) row[i] = low + unit * (from[i] + part * (to[i] - from[i]));
  return row;
}

/**
 * @param {{view: View, time: number}} moment
 * @returns {Voters}
 */
export function votersAt({ view, time }) {
  const { weights, spacing } = view.keyFrames;
  const row = rowAt(view.keyFrames, time);
  const [x, y] = [row.subarray(0, weights.length), row.subarray(weights.length)];
  const nearby = new Field(rangesIn(view), GRID_SIDE);
  for (let i = 0; i < weights.length; i++) nearby.deposit(x[i], y[i], weights[i]);
  // Any narrower, and the particles' own grid would show.
  nearby.blur(Math.max(0.75 * spacing, NARROWEST_BLUR_STEPS * nearby.step));
  return { x, y, nearby };
}

/**
 * The share of all voters in each square of the map, laid out as the map is.
 * @param {{view: View, time: number}} moment
 */
export function votersTable(moment) {
  const [{ x, y }, { keyFrames, issues }, [across, upward]] = [votersAt(moment), moment.view, rangesIn(moment.view)];
  const width = (across[1] - across[0]) / TABLE_BINS;
  const bins = [...Array(TABLE_BINS).keys()];
  /** @type {(value: number, range: number[]) => number} */
  const binOf = (value, [low]) => Math.min(Math.max(Math.floor((value - low) / width), 0), TABLE_BINS - 1);
  /** @type {(bin: number, range: number[]) => string} */
  const stretch = (bin, [low]) =>
    say("from_to", { low: number("position", low + bin * width), high: number("position", low + (bin + 1) * width) });
  const shares = bins.map(() => bins.map(() => 0));
  x.forEach((_, i) => (shares[binOf(y[i], upward)][binOf(x[i], across)] += keyFrames.weights[i]));
  const rows = shares.map((row, bin) => [stretch(bin, upward), ...row.map((share) => number("share", share))]);
  return [
    [say("map_corner", { x: issues[0], y: issues[1] }), ...bins.map((bin) => stretch(bin, across))],
    ...rows.reverse(),
  ];
}
