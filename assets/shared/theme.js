// Light or dark, and how large. The style sheet decides both; charts read them from here.

import { COLORS } from "./declared.js";
import { listen, overlay } from "./dom.js";

const root = document.documentElement;
const PLAIN_FONT_PIXELS = 14;
const changes = new EventTarget();

/** The present colours, the `scale` of type and the `weight` of lines. */
export const look = { ink: "", grid: "", card: "", scale: 1, weight: 1 };

/** @type {(listener: () => void, signal?: AbortSignal) => void} */
export const onTheme = (listener, signal) => listen(changes, "change", listener, signal);

function restyle() {
  const style = getComputedStyle(overlay());
  const [ink, grid, card, larger, weight] = ["ink", "grid", "card", "scale", "weight"].map((name) =>
    style.getPropertyValue(`--${name}`).trim(),
  );
  const scale = (Number(larger) * parseFloat(getComputedStyle(root).fontSize)) / PLAIN_FONT_PIXELS;
  setLook({ ink, grid, card, scale, weight: scale * Number(weight) });
}

/** @param {typeof look} now */
function setLook(now) {
  if (JSON.stringify(now) === JSON.stringify(look)) return;
  Object.assign(look, now);
  changes.dispatchEvent(new Event("change"));
}

/**
 * Does some work while every chart has another look. It is restored before the browser can show it.
 * @template Result
 * @param {Partial<typeof look>} changed
 * @param {() => Result} work
 */
export function withLook(changed, work) {
  const usual = { ...look };
  setLook({ ...usual, ...changed });
  try {
    return work();
  } finally {
    setLook(usual);
  }
}

/** @param {any} color */
export const inTheme = (color) => (color === COLORS.ink ? look.ink : color === COLORS.grid ? look.grid : color);

/**
 * A copy of a Plotly layout, in the present colours and size.
 * @param {any} layout
 */
export function themed(layout) {
  const copy = JSON.parse(JSON.stringify(layout), (_, value) => inTheme(value));
  for (const side in copy.margin) copy.margin[side] = Math.round(copy.margin[side] * look.scale);
  const font = { ...copy.font, color: look.ink, size: (copy.font?.size ?? 12) * look.scale };
  for (const axis of [copy.xaxis, copy.yaxis, copy.yaxis2])
    if (axis?.title?.text) axis.title.font = { size: font.size };
  return {
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    hoverlabel: { bgcolor: look.card, bordercolor: look.grid, font: { color: look.ink } },
    ...copy,
    font,
  };
}

new MutationObserver(restyle).observe(root, { attributeFilter: ["class", "data-theme"] });
addEventListener("resize", restyle);
restyle();
