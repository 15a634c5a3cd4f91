// @ts-nocheck
// Histograms on [−1, 1]. A bar's area is its share, since bins may differ in width.

import { el, svg } from "../shared/dom.js";
import { percent } from "../page/interim.js";

const MOST_LABELLED = 11;
const GAP = 0.04;

const densities = (edges, weights) => weights.map((weight, bin) => weight / (edges[bin + 1] - edges[bin]));

/** The height of the tallest bar among several histograms, for drawing them to one scale. */
export const tallest = (edges, histograms) =>
  Math.max(...histograms.map((weights) => Math.max(...densities(edges, weights))));

/** Bars for `weights`, and a stepped line for `outline`. It stretches to fill its box. */
export function bars({ edges, weights, outline, top = tallest(edges, [weights]) }) {
  const levels = (shares) => densities(edges, shares).map((density) => (1 - density / top).toFixed(4));
  const filled = levels(weights).map((level, bin) => {
    const gap = GAP * (edges[bin + 1] - edges[bin]);
    return `M${edges[bin] + gap} 1V${level}H${edges[bin + 1] - gap}V1z`;
  });
  const steps = outline && levels(outline).map((level, bin) => `V${level}H${edges[bin + 1]}`);
  return svg(
    "svg",
    { class: "bars", viewBox: "-1 0 2 1", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("path", { class: "filled", d: filled.join("") }),
    steps && svg("path", { class: "outline", d: `M-1 1${steps.join("")}V1` }),
  );
}

export const ends = (...names) =>
  el(
    "div",
    { class: "ends help", "aria-hidden": "true" },
    names.map((name) => el("span", {}, name)),
  );

export const legend = (...entries) =>
  el(
    "p",
    { class: "legend help" },
    entries.map(([look, text]) => el("span", {}, el("i", { class: look }), text)),
  );

export const inWords = (weights) => `Shares from left to right: ${weights.map(percent).join(", ")}`;

/** With each bar's share above it and its answer below, where there is room. */
export function labelledBars({ edges, labels, weights, top }) {
  const spoken = labels.map((label, bin) => `${label}: ${percent(weights[bin])}`).join("; ");
  const picture = el("div", { class: "canvas" }, bars({ edges, weights, top }));
  const whole = el("div", { class: "labelled", role: "img", "aria-label": `From the left. ${spoken}` }, picture);
  if (labels.length > MOST_LABELLED) {
    whole.append(ends(labels[0], labels.at(-1)));
    return whole;
  }
  const width = (bin) => `width:${50 * (edges[bin + 1] - edges[bin])}%`;
  densities(edges, weights).forEach((density, bin) => {
    const style = `${width(bin)};left:${50 * (edges[bin] + 1)}%;bottom:${(100 * density) / top}%`;
    picture.append(el("span", { style }, `${Math.round(100 * weights[bin])}%`));
  });
  const wordy = labels.some((label) => label.length > 5);
  const names = labels.map((label, bin) => el("span", { style: width(bin), title: label }, label));
  whole.append(el("div", { class: wordy ? "answers in-words" : "answers" }, names));
  return whole;
}
