// The candidates' paths in a scenario's other polls, drawn faint behind the run's own.

import { COLORS } from "../shared/declared.js";
import { looksIn } from "../shared/symbols.js";
import { say } from "../shared/words.js";

/** @typedef {{link: string, total: number, draws: {time: number[], paths: number[][][]}[]}} Fan */

// Shared among the polls, so that fewer of them are each drawn more strongly.
const SUMMED_OPACITY = 11;
const MAX_OPACITY = 0.25;

/**
 * @param {Fan | null | undefined} fan see `describe` in cvdash/charts/polls.py
 * @param {View} view
 * @param {number | null} axis the coordinate to draw over time; null for trails on the plane's map
 */
export function fanTraces(fan, view, axis) {
  if (fan?.link !== view.link) return [];
  const [looks, opacity] = [looksIn(view), Math.min(SUMMED_OPACITY / fan.total, MAX_OPACITY)];
  return fan.draws.flatMap(({ time, paths }) =>
    paths.map((path, index) => ({
      mode: "lines",
      x: axis === null ? path[0] : time,
      y: path[axis ?? 1],
      line: { color: looks[index].color, width: 1.2 },
      opacity,
    })),
  );
}

/**
 * What an exported image says of the fan's traces.
 * @param {object[]} traces
 */
export const fanKey = (traces) =>
  traces.length ? [{ name: say("fan"), mode: "lines", line: { color: COLORS.ink, width: 1 }, opacity: 0.4 }] : [];
