// The candidates on the map: their trails, their markers and their names.

import { COLORS } from "../../shared/declared.js";
import { looksIn } from "../../shared/symbols.js";
import { look } from "../../shared/theme.js";
import { escaped } from "../../shared/words.js";
import { dot } from "../paths.js";
import { LONGEST_NAME, namesIn, PIXELS_A_LETTER, shortened } from "../moment.js";
import { Field, rangesIn } from "./field.js";

const MARKER_PIXELS = 16;
/** The part of the run for which a trail is bold, so that a loop still shows which way it is going. */
const RECENT = 0.08;
/** Plotly sets a name off only from a marker of the same trace. */
const UNSEEN = "rgba(0,0,0,0)";
const BORDER_SIDE = 40;

/** @typedef {{view: View, time: number, x: Float32Array, y: Float32Array, runners: number[]}} Moment */

/**
 * @param {Moment} now
 * @param {number} index
 * @param {number} since a time
 */
function trail({ view, time, x, y }, index, since = 0) {
  // One who is not running stands still, so their trail has no length then.
  /** @type {Float32Array[]} */
  const rows = view.positions.filter(
    (/** @type {unknown} */ _, /** @type {number} */ frame) => view.time[frame] >= since && view.time[frame] <= time,
  );
  return {
    mode: "lines",
    x: [...rows.map((row) => row[index]), x[index]],
    y: [...rows.map((row) => row[x.length + index]), y[index]],
  };
}

/** @param {Moment} now */
export function trails(now) {
  const looks = looksIn(now.view);
  const [whole, since] = [looks.map((_, index) => trail(now, index)), now.time - RECENT * now.view.final.time];
  return [
    ...whole.map((each) => ({ ...each, line: { color: look.card, width: 4.5 }, opacity: 0.7 })),
    ...looks.map(({ color }, index) => ({ ...whole[index], line: { color, width: 2 } })),
    ...looks.map(({ color }, index) => ({ ...trail(now, index, since), line: { color, width: 4 } })),
  ];
}

/**
 * A marker is larger for every later one that covers it.
 * @param {Moment} now
 * @param {any} frame the chart's
 */
export function markers({ view, x, y, runners }, frame) {
  const [looks, names] = [looksIn(view), namesIn(view)];
  const pixelsBetween = (/** @type {number} */ k, /** @type {number} */ l) =>
    Math.hypot(frame.x(x[k]) - frame.x(x[l]), frame.y(y[k]) - frame.y(y[l])) / look.scale;
  const letters = Math.min((frame.right - frame.left) / 2 / (PIXELS_A_LETTER * look.scale), LONGEST_NAME);
  const drawn = runners.map((k) => {
    const each = looks[k];
    const covering = runners.filter((l) => l > k && pixelsBetween(k, l) < 5);
    const size = MARKER_PIXELS + 9 * Math.min(covering.length, 2);
    const marker = dot(each, x[k], y[k], size);
    const text = [escaped(shortened(names[k], letters))];
    const label = { mode: "markers+text", text, textposition: "top center", textfont: { size: 14, weight: 700 } };
    return {
      rim: dot({ ...each, color: COLORS.ink }, x[k], y[k], size + 4),
      marker,
      name: { ...marker, ...label, marker: { size: size + 2, color: UNSEEN } },
    };
  });
  return [...drawn.flatMap(({ rim, marker }) => [rim, marker]), ...drawn.flatMap(({ name }) => name)];
}

/**
 * A pinned run's candidates: their trails and markers, and the borders between their voters.
 * @param {Moment} ghost
 * @param {object} line the style of the borders
 */
export function pinnedCandidates(ghost, line) {
  const { view, x, y, runners } = ghost;
  const looks = looksIn(view);
  const apart = runners.map((k) =>
    runners.filter((l) => Math.hypot(x[k] - x[l], y[k] - y[l]) > view.scenario.smoothing),
  );
  const borders = apart.slice(0, -1).map((rivals, rank) => {
    const lead = new Field(rangesIn(view), BORDER_SIDE);
    lead.values.forEach((_, at) => {
      const [across, upward] = [lead.x(Math.floor(at / BORDER_SIDE)), lead.y(at % BORDER_SIDE)];
      const squared = (/** @type {number} */ l) => (across - x[l]) ** 2 + (upward - y[l]) ** 2;
      lead.values[at] = Math.min(...rivals.map(squared)) - squared(runners[rank]);
    });
    return { mode: "lines", ...lead.contour(0), line };
  });
  return [
    ...borders,
    ...looks.map(({ color }, index) => ({ ...trail(ghost, index), line: { color, width: 4.5 } })),
    ...runners.map((index) => dot(looks[index], x[index], y[index], MARKER_PIXELS)),
  ];
}
