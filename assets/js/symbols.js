// Plotly's marker symbols as outlines of radius 1, so that canvas, page and export agree.

import { LOOKS } from "./declared.js";
import { svg } from "./dom.js";

function polygon(corners, radius, turn = 0) {
  const points = Array.from({ length: corners }, (_, k) => {
    const [angle, reach] = [(2 * Math.PI * (k + turn)) / corners, radius[k % radius.length]];
    return `${(reach * Math.sin(angle)).toFixed(3)} ${(-reach * Math.cos(angle)).toFixed(3)}`;
  });
  return `M${points.join("L")}Z`;
}

export const OUTLINES = {
  circle: "M1 0A1 1 0 1 1-1 0A1 1 0 1 1 1 0Z",
  diamond: polygon(4, [1.3]),
  square: polygon(4, [1.3], 0.5),
  "triangle-up": polygon(3, [1.3]),
  "triangle-down": polygon(3, [1.3], 0.5),
  pentagon: polygon(5, [1.1]),
  hexagon: polygon(6, [1.1]),
  star: polygon(10, [1.4, 0.6]),
  "x-thin": "M-1-1L1 1M1-1L-1 1",
};

export const badge = ({ symbol, color }) =>
  svg(
    "svg",
    { viewBox: "-1.6 -1.6 3.2 3.2", class: "badge", "aria-hidden": "true", color },
    svg("path", { d: OUTLINES[symbol] }),
  );

export const candidateBadge = (index) => badge(LOOKS[index]);
