// Still pictures of the voters: at the start, at a given time, and as runs leave them. All are linear in the density,
// so that area is voters.

import { Chart } from "../chart/chart.js";
import { COLORS, LOOKS } from "../shared/declared.js";
import { looksIn } from "../shared/symbols.js";
import { escaped, number, say } from "../shared/words.js";
import { clientOf } from "../simulation/client.js";
import { densityAt, densityTable } from "../stage/density.js";
import { dot, guide, upright } from "../stage/paths.js";
import { momentOf } from "../stage/moment.js";
import { withValues } from "./comparing.js";

const HEADROOM = 1.06;
const FLAG_ROOM = 1.5;

/** @type {(view: View, yaxis: object, top: number) => object} */
const layoutFor = (view, yaxis, top) => ({ ...view.electorate, yaxis: { ...yaxis, range: [0, top] } });

/** @type {(view: View, time: number) => {y: Float32Array} & Record<string, unknown>} */
function shaded(view, time) {
  const [x, y, line] = [view.grid, densityAt(momentOf(view, time)), { color: COLORS.voters, width: 1.5 }];
  return { mode: "lines", x, y, line, fill: "tozeroy", fillcolor: `${COLORS.voters}70` };
}

/** @type {Controller} */
export function snapshot({ element, simulation, options: { time, title, yaxis }, signal }) {
  const rows = () => densityTable(momentOf(simulation.view, time));
  const chart = new Chart(element, /** @type {any} */ ({ title, name: "snapshot", rows, signal }));
  simulation.onView((view) => {
    const voters = shaded(view, time);
    chart.show({ data: [voters], layout: layoutFor(view, yaxis, HEADROOM * Math.max(...voters.y)) });
  }, signal);
}

/**
 * Each candidate's and outlet's place, with their name at a height of its own.
 * @param {View} view
 * @param {number} top
 * @param {string} outlet the word for one
 */
function places(view, top, outlet) {
  /** @type {{candidates: {name: string, start: number, enters: number}[], media: {position: number}[]}} */
  const { candidates, media } = view.scenario;
  /** @type {(x: number, words: string) => object} */
  const label = (x, words) => ({
    text: [escaped(words)],
    textposition: `middle ${x > 0 ? "left" : "right"}`,
    textfont: { size: 13, weight: 600 },
  });
  const heightOf = (/** @type {number} */ index) => top * (0.95 - 0.08 * index);
  const looks = looksIn(view);
  return [
    ...media.flatMap(({ position }) => [
      guide(position, [0, top]),
      { mode: "text", x: [position], y: [heightOf(candidates.length)], ...label(position, outlet) },
    ]),
    ...candidates.map(({ start }, k) => upright(start, [0, heightOf(k)], { ...looks[k], width: 2 }, {})),
    ...candidates.map(({ name, start, enters }, k) => ({
      ...dot(looks[k], start, heightOf(k), 12),
      ...label(start, enters ? `${name} (${say("yet_to_enter")})` : name),
      mode: "markers+text",
    })),
  ];
}

/** @type {Controller} */
export function start({ element, simulation, options: { title, description, outlet, yaxis }, signal }) {
  const rows = () => densityTable(momentOf(simulation.view, 0));
  const chart = new Chart(element, /** @type {any} */ ({ title, name: "start", rows, spreadLabels: true, signal }));
  simulation.onView((view) => {
    const voters = shaded(view, 0);
    const top = Math.max(...voters.y) * (view.scenario.candidates.length ? FLAG_ROOM : HEADROOM);
    chart.show({ data: [voters, ...places(view, top, outlet)], layout: layoutFor(view, yaxis, top) });
    chart.describe(description);
  }, signal);
}

/** @type {Controller} */
export function ends({ element, options: { runs, title, note, columns, yaxis }, signal }) {
  /** @type {import("../simulation/client.js").SimulationClient[]} */
  const simulations = runs.map((/** @type {{simulation: string}} */ { simulation }) => clientOf(simulation));
  const shown = () =>
    simulations.flatMap(({ view }, k) => (view ? { view, name: withValues(runs[k].title, view) } : []));
  const camps = (/** @type {{view: View, name: string}} */ { view, name }) =>
    view.final.clusters.map((/** @type {{position: number, weight: number}} */ { position, weight }) => [
      name,
      number("position", position),
      number("share", weight),
    ]);
  const rows = () => [columns, ...shown().flatMap(camps)];
  const chart = new Chart(element, /** @type {any} */ ({ title, name: "ends", note, rows, signal }));

  function draw() {
    const all = shown();
    if (all.length < runs.length) return;
    const curves = all.map(({ view, name }, k) => ({
      mode: "lines",
      name: escaped(name),
      x: view.grid,
      y: densityAt(momentOf(view, view.final.time)),
      // Curves that agree lie on one another, so the first is the widest.
      line: { ...LOOKS[k], width: k ? 2 : 4 },
      xhoverformat: ".2f",
      yhoverformat: ".2f",
    }));
    const data = [shaded(all[0].view, 0), ...curves];
    const top = HEADROOM * Math.max(...data.map(({ y }) => Math.max(...y)));
    chart.show({ data, layout: layoutFor(all[0].view, yaxis, top) });
    chart.describe(all.map(({ view, name }) => `${name}: ${view.sentence[0]}.`).join(" "));
  }
  for (const simulation of simulations) simulation.onView(draw, signal);
}
