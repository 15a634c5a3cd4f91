// @ts-nocheck
// The median voter's mark on the electorate's chart.

import { COLORS } from "../shared/declared.js";
import { say } from "../shared/words.js";
import { dot, guide } from "./paths.js";

const LOOK = { symbol: "triangle-up", color: COLORS.ink };
const HEIGHT_ON_THE_LINE = 0.42;

/** It is drawn last, so that its label gives way to the candidates' names. */
export function medianVoter({ view, blend }) {
  if (!view.median) return [];
  const [x, y] = blend(view.median);
  const label = { mode: "markers+text", text: [say("median")], textfont: { size: 11 } };
  if (y !== undefined) return [{ ...dot(LOOK, x, y, 8), ...label, textposition: "bottom center" }];
  const height = Math.min(HEIGHT_ON_THE_LINE, 1.6 / (view.colors.length + 1));
  return [guide(x, [0, height]), { ...dot(LOOK, x, height, 8), ...label, textposition: "middle right" }];
}
