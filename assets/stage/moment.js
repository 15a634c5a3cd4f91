// @ts-nocheck
// A run at one time, between two of its frames.

export const PIXELS_A_LETTER = 8.5;
/** In letters, on a chart. */
export const LONGEST_NAME = 20;
const FEWEST_LETTERS = 8;

/** Past its end, a run stays as it ended. The candidates have an `x`; on the line an `order`, and in the plane a `y`. */
export function momentOf(view, time) {
  const last = view.time.length - 1;
  const place = view.final.time > 0 ? Math.min(time / view.final.time, 1) * last : 0;
  const [before, after, part] = [Math.floor(place), Math.ceil(place), place % 1];
  function blend(rows) {
    const [from, to] = [rows[before], rows[after]];
    const row = new Float32Array(from.length);
    for (let i = 0; i < row.length; i++) row[i] = from[i] + part * (to[i] - from[i]);
    return row;
  }
  const [positions, shares] = [blend(view.positions), blend(view.shares)];
  return {
    view,
    time: Math.min(time, view.final.time),
    blend,
    positions,
    shares,
    atHome: Math.max(1 - shares.reduce((sum, share) => sum + share, 0), 0),
    running: view.running?.[Math.round(place)],
    x: positions.subarray(0, shares.length),
    ...(view.order
      ? { order: [...view.order[Math.round(place)]].sort((one, other) => positions[one] - positions[other]) }
      : { y: positions.subarray(shares.length) }),
  };
}

/**
 * How long the playback lasts: until the run and any pinned run of the same space have both ended.
 * @param {View} view
 * @param {View | null} [ghost]
 */
export const durationOf = (view, ghost) =>
  Math.max(view.final.time, ghost && ghost.scenario.dimensions === view.scenario.dimensions ? ghost.final.time : 0);

/** @type {(view: View) => string[]} */
export const namesIn = (view) => view.scenario.candidates.map((candidate) => candidate.name);

export function shortened(name, room) {
  const [letters, most] = [[...name], Math.max(Math.floor(room) - 1, FEWEST_LETTERS)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

/** Reads a table of evenly spaced values, at a fractional index. */
export function between(values, place) {
  const index = Math.min(Math.max(Math.floor(place), 0), values.length - 2);
  return values[index] + (place - index) * (values[index + 1] - values[index]);
}
