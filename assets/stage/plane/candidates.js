// The candidates on the map: their trails, their markers and their names.

import { COLORS } from "../../shared/declared.js";
import { looksIn } from "../../shared/symbols.js";
import { look } from "../../shared/theme.js";
import { escaped } from "../../shared/words.js";
import { dot } from "../paths.js";
import { namesIn, PIXELS_A_LETTER, shortened } from "../moment.js";
import { Field, rangesIn } from "./field.js";

const MARKER_PIXELS = 16;
const LABEL_PIXELS = 16;
const LONGEST_NAME = 20;
/** The part of the run for which a trail is bold, so that a loop still shows which way it is going. */
const RECENT = 0.08;
/** Plotly sets a name off only from a marker of the same trace. */
const UNSEEN = "rgba(0,0,0,0)";
const BORDER_SIDE = 40;
/** @type {[string, number, number][]} Where a name may stand, in order of preference, and which way that is. */
const SIDES = [
  ["top center", 0, -1],
  ["bottom center", 0, 1],
  ["middle right", 1, 0],
  ["middle left", -1, 0],
];

/** @typedef {{view: View, time: number, x: Float32Array, y: Float32Array}} Moment */

/**
 * @param {Moment} now
 * @param {number} index
 * @param {number} since a time
 */
function trail({ view, time, x, y }, index, since = 0) {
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
 * Each name takes the first side of its marker that is free, and a marker is larger for every later one that covers it.
 * @param {Moment} now
 * @param {any} frame the chart's
 */
export function markers({ view, x, y }, frame) {
  const [looks, names] = [looksIn(view), namesIn(view)];
  const box = (/** @type {number} */ left, /** @type {number} */ top, width = MARKER_PIXELS) => ({ left, top, width });
  const places = looks.map((_, k) => box(frame.x(x[k]) / look.scale, frame.y(y[k]) / look.scale));
  /** @type {(one: ReturnType<typeof box>, other: ReturnType<typeof box>) => boolean} */
  const overlap = (one, other) =>
    Math.abs(one.left - other.left) < (one.width + other.width) / 2 && Math.abs(one.top - other.top) < LABEL_PIXELS;
  const taken = [...places];
  const drawn = places.map(({ left, top }, index) => {
    const covering = places.slice(index + 1).filter((other) => Math.hypot(other.left - left, other.top - top) < 5);
    const size = MARKER_PIXELS + 9 * Math.min(covering.length, 2);
    const name = shortened(names[index], LONGEST_NAME);
    const [width, gap] = [name.length * PIXELS_A_LETTER, MARKER_PIXELS + 4];
    const boxes = SIDES.map(([, across, down]) => box(left + (across * (width + gap)) / 2, top + down * gap, width));
    const side = boxes.findIndex(
      (each) => (each.top - LABEL_PIXELS / 2) * look.scale > frame.top && !taken.some((other) => overlap(each, other)),
    );
    if (side >= 0) taken.push(boxes[side]);
    const marker = dot(looks[index], x[index], y[index], size);
    const label = { text: [escaped(name)], textposition: SIDES[side]?.[0], textfont: { size: 14, weight: 700 } };
    return {
      rim: dot({ ...looks[index], color: COLORS.ink }, x[index], y[index], size + 4),
      marker,
      name: side < 0 ? [] : [{ ...marker, mode: "markers+text", marker: { size: size + 2, color: UNSEEN }, ...label }],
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
  const { view, x, y } = ghost;
  const looks = looksIn(view);
  const apart = looks.map((_, k) =>
    [...x.keys()].filter((l) => Math.hypot(x[k] - x[l], y[k] - y[l]) > view.scenario.smoothing),
  );
  const borders = apart.slice(0, -1).map((rivals, k) => {
    const lead = new Field(rangesIn(view), BORDER_SIDE);
    lead.values.forEach((_, at) => {
      const [across, upward] = [lead.x(Math.floor(at / BORDER_SIDE)), lead.y(at % BORDER_SIDE)];
      const squared = (/** @type {number} */ l) => (across - x[l]) ** 2 + (upward - y[l]) ** 2;
      lead.values[at] = Math.min(...rivals.map(squared)) - squared(k);
    });
    return { mode: "lines", ...lead.contour(0), line };
  });
  return [
    ...borders,
    ...looks.map(({ color }, index) => ({ ...trail(ghost, index), line: { color, width: 4.5 } })),
    ...looks.map((each, index) => dot(each, x[index], y[index], MARKER_PIXELS)),
  ];
}
