// @ts-nocheck
// A run at one time, between two of its frames.

/** Past its end, a run stays as it ended. */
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
    time,
    blend,
    positions,
    shares,
    atHome: Math.max(1 - shares.reduce((sum, share) => sum + share, 0), 0),
    order: [...view.order[Math.round(place)]].sort((one, other) => positions[one] - positions[other]),
  };
}

/** The square root of the voters' density, along the run's grid. */
export const heightsAt = (moment) => moment.blend(moment.view.heights).map((level) => level * moment.view.heightUnit);

export const namesIn = (view) => view.scenario.candidates.map((candidate) => candidate.name);
