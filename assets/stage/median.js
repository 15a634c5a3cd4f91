// @ts-nocheck
// The median voter's mark on the electorate's chart.

import { COLORS } from "../shared/declared.js";
import { say } from "../shared/words.js";
import { dot, guide } from "./paths.js";

const LOOK = { symbol: "triangle-up", color: COLORS.ink };

/**
 * It is drawn last, so that its label gives way to the candidates' names.
 * On the line it stands at `height`, above the voters, since it is often within a narrow camp.
 */
export function medianVoter({ view, blend }, height = 1) {
  if (!view.median) return [];
  const [x, y] = blend(view.median);
  const label = { mode: "markers+text", text: [say("median")], textfont: { size: 11 } };
  if (y !== undefined) return [{ ...dot(LOOK, x, y, 8), ...label, textposition: "bottom center" }];
  const line = { ...guide(x, [0, height]), opacity: 0.55 };
  return [line, { ...dot(LOOK, x, height, 8), ...label, textposition: "middle right" }];
}
