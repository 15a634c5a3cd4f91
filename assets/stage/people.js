// A sample of the voters, as dots under the density's curve.

export const PEOPLE = 200;

// An irrational rotation spreads the dots evenly, and gives each the same height in every run.
const heightOf = (/** @type {number} */ person) => 0.04 + 0.92 * ((0.5 + person * 0.618034) % 1);

/**
 * Voters never overtake each other, so each person stays at one quantile of the density as it changes.
 * @param {Float32Array} grid
 * @param {Float32Array} heights the density along the grid, in any units
 * @returns {{x: number, y: number}[]}
 */
export function peopleUnder(grid, heights) {
  const slice = (/** @type {number} */ i) => (heights[i] + heights[i + 1]) / 2;
  let total = 0;
  for (let i = 0; i < grid.length - 1; i++) total += slice(i);
  let [i, before] = [0, 0];
  return Array.from({ length: PEOPLE }, (_, person) => {
    const wanted = (total * (person + 0.5)) / PEOPLE;
    while (i < grid.length - 2 && before + slice(i) < wanted) before += slice(i++);
    const part = (wanted - before) / slice(i) || 0;
    const [x, height] = [grid, heights].map((values) => values[i] + part * (values[i + 1] - values[i]));
    return { x, y: height * heightOf(person) };
  });
}
