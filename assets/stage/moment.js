// @ts-nocheck
// A run at one time, between two of its frames.

export const PIXELS_A_LETTER = 8.5;
/** In letters, on a chart. */
export const LONGEST_NAME = 20;
const FEWEST_LETTERS = 8;

/**
 * The stretch of the run, between two changes, that holds a time. See `stage_messages` in cvdash/charts/timeline.py.
 * @type {(view: View, time: number) => any}
 */
export function stageAt(view, time) {
  // The playhead is a fraction of the run, so rounding can leave it a hair before a change that it was set to.
  const stage = view.stages.filter((each) => each.time <= time * (1 + 1e-9)).at(-1) ?? view.stages[0];
  stage.inForce ??= { scenario: view.scenario, values: { ...view.values, ...stage.values } };
  return stage;
}

/** Past its end, a run stays as it ended. The candidates have an `x`; on the line an `order`, and in the plane a `y`. */
export function momentOf(view, time) {
  const last = view.time.length - 1;
  const place = view.final.time > 0 ? Math.min(time / view.final.time, 1) * last : 0;
  const stage = stageAt(view, time);
  // Shares jump at a change, so they are not blended with a frame on its other side.
  const lastOfStage = (view.stages[view.stages.indexOf(stage) + 1]?.frame ?? last + 1) - 1;
  const inStage = Math.max(Math.min(place, lastOfStage), Math.min(stage.frame, last));
  function blend(rows, at = inStage) {
    const [from, to, part] = [rows[Math.floor(at)], rows[Math.ceil(at)], at % 1];
    const row = new Float32Array(from.length);
    for (let i = 0; i < row.length; i++) row[i] = from[i] + part * (to[i] - from[i]);
    return row;
  }
  const ofRunners = (shares) => shares.map((share, k) => (stage.running[k] ? share : 0));
  const [positions, shares] = [blend(view.positions, place), ofRunners(blend(view.shares))];
  const inPrimaries = stage.beforePrimary && view.primaryShares;
  return {
    view,
    time: Math.min(time, view.final.time),
    blend,
    positions,
    shares,
    atHome: Math.max(1 - shares.reduce((sum, share) => sum + share, 0), 0),
    stage,
    running: stage.running,
    runners: [...shares.keys()].filter((k) => stage.running[k]),
    primaryShares: inPrimaries ? ofRunners(blend(inPrimaries, Math.min(inStage, inPrimaries.length - 1))) : null,
    x: positions.subarray(0, shares.length),
    ...(view.order
      ? {
          order: [...view.order[Math.round(inStage)]]
            .filter((k) => stage.running[k])
            .sort((one, other) => positions[one] - positions[other]),
        }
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

/** Each outlet as it is at a moment. */
export const outletsAt = ({ view, stage: { inForce } }) =>
  view.scenario.media.map((_, k) => ({
    position: inForce.values[`media.${k}.position`],
    reach: inForce.values[`media.${k}.reach`],
    strength: inForce.values[`media.${k}.strength`],
  }));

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

/**
 * How high a candidate stands on their own landscape. Under the nearest choice it is their share, and has cliffs that
 * cannot be interpolated.
 * @param {any} now from `momentOf`
 * @param {number} index
 * @param {Float32Array} places evenly spaced
 * @param {Float32Array} heights
 */
export function heightOn({ view, positions, shares }, index, places, heights) {
  if (view.scenario.choice === "nearest") return shares[index];
  return between(heights, (positions[index] - places[0]) / (places[1] - places[0]));
}
