// Light or dark, and how large. The style sheet decides both; charts read them from here.

import { COLORS } from "./declared.js";

const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");
const PLAIN_FONT_PIXELS = 14;
const listeners = [];
let chosen = null;

/** The present `ink`, `grid` and `card` colours, and the `scale` of type and `weight` of lines. */
export const look = {};

export const onTheme = (listener) => listeners.push(listener);

/** To be called after anything that may change the root's style. */
export function restyle() {
  root.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
  const style = getComputedStyle(root);
  const [ink, grid, card, weight] = ["ink", "grid", "card", "weight"].map((name) =>
    style.getPropertyValue(`--${name}`),
  );
  const scale = parseFloat(style.fontSize) / PLAIN_FONT_PIXELS;
  const now = { ink, grid, card, scale, weight: scale * weight };
  if (JSON.stringify(now) === JSON.stringify(look)) return;
  Object.assign(look, now);
  for (const listener of listeners) listener();
}

/** Anything but "light" and "dark" means the system's choice. */
export function setTheme(name) {
  chosen = ["light", "dark"].includes(name) ? name : null;
  restyle();
}

export const inTheme = (color) => (color === COLORS.ink ? look.ink : color === COLORS.grid ? look.grid : color);

/** A copy of a Plotly layout, in the present colours and size. */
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

system.addEventListener("change", restyle);
addEventListener("resize", restyle);
setTheme(new URLSearchParams(location.search).get("theme"));
