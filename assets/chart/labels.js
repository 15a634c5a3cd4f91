// Keeps a chart's labels from being printed over each other.

import { look } from "../shared/theme.js";
import { labelBox } from "./painter.js";

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

const BESIDE = ["middle right", "middle left"];
const AROUND = ["top center", "bottom center", "top right", "top left", "bottom right", "bottom left", ...BESIDE];
/** Letters do not fill their line, so boxes may share this many pixels. */
const SLACK = 1;

/** @type {(one: Box, other: Box) => boolean} */
const overlap = (one, other) =>
  Math.max(one.left, other.left) + SLACK < Math.min(one.left + one.width, other.left + other.width) &&
  Math.max(one.top, other.top) + SLACK < Math.min(one.top + one.height, other.top + other.height);

/**
 * Each label takes its own side of its point if that is free, or else another side. With none free, it is left out.
 * Earlier traces choose first. No label covers the marker of a trace that has `text`, printed or not.
 * @param {any} frame from `frameOf`
 * @param {any[]} traces
 * @param {Box[]} obstacles what lies over the chart
 * @returns {any[]} the traces, with a `textposition` for each point
 */
export function withLabelsApart(frame, traces, obstacles) {
  const hasLabels = (/** @type {any} */ { mode }) => mode?.includes("text");
  /** @type {(trace: any) => number[][]} */
  const pointsOf = ({ x, y, yaxis = "y" }) => Array.from(x, (_, i) => [frame.x(x[i]), frame[yaxis](y[i])]);
  /** @type {Box[]} */
  const taken = traces
    .filter((trace) => trace.text && trace.marker)
    .flatMap((trace) => {
      const size = trace.marker.size * look.scale;
      return pointsOf(trace).map(([x, y]) => ({ left: x - size / 2, top: y - size / 2, width: size, height: size }));
    });
  taken.push(...obstacles);
  const isFree = (/** @type {Box} */ box) =>
    box.top >= 0 && box.top + box.height <= frame.bottom + SLACK && !taken.some((other) => overlap(box, other));

  return traces.map((trace) => {
    if (!hasLabels(trace)) return trace;
    const wanted = trace.textposition ?? "middle center";
    const sides = pointsOf(trace).map(([x, y], i) => {
      const boxAt = (/** @type {string} */ side) => labelBox(frame, x, y, trace.text[i], side, trace);
      const free = [wanted, ...(BESIDE.includes(wanted) ? BESIDE : AROUND)].filter((each) => isFree(boxAt(each)));
      // In an exported image Plotly does not shift a label into the plot, so a side that needs no shift is better.
      const side = free.find((each) => !boxAt(each).shifted) ?? free[0];
      if (side) taken.push(boxAt(side));
      return side;
    });
    const text = sides.map((side, i) => (side ? trace.text[i] : ""));
    return { ...trace, text, textposition: sides.map((side) => side ?? wanted) };
  });
}
