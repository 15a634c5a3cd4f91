// Plain axes in SVG, drawn where Plotly would draw them. They stand in before plotly.js is there, and during a drag.

import { svg } from "../shared/dom.js";
import { unescaped, withMinus } from "../shared/words.js";

const PIXELS_A_TICK = { xaxis: 80, yaxis: 40, yaxis2: 40 };
const OUTSIDE_TICK_PIXELS = 5;
// Where Plotly puts a line of text, as shares of the font's size.
const [MIDDLE, CAPITALS, LINE] = [0.35, 0.7, 1.3];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * Round values, 1, 2 or 5 times a power of ten apart.
 * @param {any} axis
 * @param {number} count about how many
 */
function ticksOf({ range: [low, high], dtick, tickformat }, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = dtick ?? power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.max(Math.floor(high / step + 1e-9) - first + 1, 0) || 0;
  const tickvals = Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(14)));
  const write = (/** @type {number} */ value) =>
    tickformat?.endsWith("%") ? `${Number((100 * value).toPrecision(12))}%` : withMinus(String(value));
  return { tickvals, ticktext: tickvals.map(write) };
}

/**
 * Writes every tick into a Plotly layout, so that Plotly and the plain axes show the very same ones.
 * @param {any} layout with its width and height
 */
export function withTicks(layout) {
  const { l, r, t, b } = layout.margin;
  const ticked = { ...layout };
  for (const [name, room] of Object.entries(PIXELS_A_TICK)) {
    const axis = layout[name];
    if (!axis) continue;
    const length = name === "xaxis" ? layout.width - l - r : layout.height - t - b;
    // On a very small chart, no more than can be read.
    const fitting = Math.max(length / (layout.font.size * (name === "xaxis" ? 3 : 1.4)), 2);
    const ticks = axis.tickvals ? {} : ticksOf(axis, Math.min(Math.max(length / room, 4) + 1, 10, fitting));
    ticked[name] = { ...axis, ...ticks, tickmode: "array", tickangle: 0 };
  }
  return ticked;
}

/** @param {string} text in which Plotly's <i> marks a symbol */
const titleParts = (text) =>
  text.split(/<\/?i>/).map((part, k) => svg("tspan", { "font-style": k % 2 ? "italic" : null }, unescaped(part)));

/**
 * @param {any} axis
 * @param {(value: number) => number} toPixel
 * @returns {[number, string][]} each visible tick's place and label
 */
const placed = ({ tickvals, ticktext, range: [low, high] }, toPixel) =>
  tickvals.flatMap((/** @type {number} */ value, /** @type {number} */ k) =>
    (value - low) * (high - value) >= -1e-12 ? [[toPixel(value), ticktext[k]]] : [],
  );

/** @param {any} axis */
const gapOf = (axis) => (axis.ticklabelstandoff ?? 0) + (axis.ticks === "outside" ? OUTSIDE_TICK_PIXELS + 1 : 0);

/** @type {(axis: any, frame: any, font: any) => SVGElement[]} */
function across(axis, { x, left, right, top, bottom }, { size }) {
  const ticks = placed(axis, x);
  const baseline = bottom + 1 + size + gapOf(axis);
  const titleAt = { x: (left + right) / 2, y: baseline + (LINE - 1 + CAPITALS) * size + axis.title.standoff };
  return [
    svg("path", {
      stroke: axis.gridcolor,
      d: axis.showgrid === false ? "" : ticks.map(([at]) => `M${at} ${top}V${bottom}`).join(""),
    }),
    ...ticks.map(([at, text]) => svg("text", { x: at, y: baseline, "text-anchor": "middle" }, text)),
    svg("text", { ...titleAt, "text-anchor": "middle" }, titleParts(axis.title.text)),
  ];
}

/** @type {(axis: any, frame: any, font: any) => SVGElement[]} */
function upward(axis, frame, { size, family }) {
  const { left, right, top, bottom } = frame;
  const second = axis.side === "right";
  const [name, edge, outward] = second ? ["y2", right, 1] : ["y", left, -1];
  const ticks = placed(axis, frame[name]);
  ruler.font = `${size}px ${family}`;
  const widest = Math.max(0, ...ticks.map(([, text]) => ruler.measureText(text).width));
  const x = edge + outward * (ticks.length ? 1 + gapOf(axis) : 0);
  const titleX = x + outward * (widest + axis.title.standoff + (second ? CAPITALS : MIDDLE) * size);
  const label = { x, "text-anchor": second ? "start" : "end" };
  const turned = `translate(${Math.max(titleX, size)} ${(top + bottom) / 2}) rotate(-90)`;
  return [
    svg("path", {
      stroke: axis.gridcolor,
      d: axis.showgrid === false ? "" : ticks.map(([at]) => `M${left} ${at}H${right}`).join(""),
    }),
    ...ticks.map(([at, text]) => svg("text", { ...label, y: at + MIDDLE * size }, text)),
    svg("text", { transform: turned, "text-anchor": "middle" }, titleParts(axis.title.text)),
  ];
}

/**
 * @param {any} layout from `withTicks`
 * @param {any} frame from `frameOf`
 * @returns {SVGElement}
 */
export function plainAxes({ xaxis, yaxis, yaxis2, font, width, height }, frame) {
  const style = `fill: ${font.color}; font: ${font.size}px ${font.family}`;
  const parts = [across(xaxis, frame, font), upward(yaxis, frame, font), yaxis2 ? upward(yaxis2, frame, font) : []];
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, style }, ...parts);
}
