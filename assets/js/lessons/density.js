// The voters on a plain scale: how they start, which gives nothing away, and how one or more runs leave them.

import { Chart } from "../chart.js";
import { COLORS, LOOKS } from "../declared.js";
import { dot, upright } from "../stage/history.js";
import { decimal, escaped, percent } from "../words.js";

const HEADROOM = 1.06;
const FLAG_ROOM = 1.5;
const TABLE_ROWS = 24;

const densityAt = (view, frame) => Float32Array.from(view.heights.at(frame), (level) => (level * view.heightUnit) ** 2);

function layoutFor(view, top) {
  const { xaxis, yaxis } = view.electorate;
  const plain = { ...yaxis, title: { ...yaxis.title, text: "Density" }, range: [0, top], tickvals: null, ticktext: null };
  return { ...view.electorate, xaxis, yaxis: plain };
}

function startOf(view) {
  const line = { color: COLORS.ink, width: 1.5 };
  return { mode: "lines", x: view.grid, y: densityAt(view, 0), line, fill: "tozeroy", fillcolor: `${COLORS.voters}60` };
}

export function showStart(host, view) {
  const { candidates, media } = view.scenario;
  const voters = startOf(view);
  const top = Math.max(...voters.y) * (candidates.length ? FLAG_ROOM : HEADROOM);
  const label = (x, words) => ({
    text: [escaped(words)],
    textposition: `middle ${x > 0 ? "left" : "right"}`,
    textfont: { size: 13, weight: 600 },
  });
  const heightOf = (index) => top * (0.95 - 0.08 * index);
  const poles = candidates.map(({ start }, index) => upright(start, [0, heightOf(index)], { ...LOOKS[index], width: 2 }));
  const flags = candidates.map(({ name, start }, index) => ({
    ...dot(index, start, heightOf(index), 12),
    ...label(start, name),
    mode: "markers+text",
  }));
  const outlets = media.flatMap(({ position }) => [
    upright(position, [0, top], { color: COLORS.ink, width: 1, dash: "2px,4px" }),
    { mode: "text", x: [position], y: [heightOf(candidates.length)], ...label(position, "Outlet") },
  ]);
  const places = [
    ...candidates.map(({ name, start }) => `${name} is at ${decimal(start, 2)}.`),
    ...media.map(({ position }) => `An outlet is at ${decimal(position, 2)}.`),
  ];
  const rows = () => {
    const shown = Array.from({ length: TABLE_ROWS + 1 }, (_, k) => Math.round((k * (view.grid.length - 1)) / TABLE_ROWS));
    return [["Opinion", "Density"], ...shown.map((i) => [decimal(view.grid[i], 2), decimal(voters.y[i], 2)])];
  };
  const chart = new Chart(host, { title: "At the start", name: "start", rows });
  chart.describe(`The voters along the opinion axis, before anything moves. ${places.join(" ")}`);
  chart.show({ data: [voters, ...outlets, ...poles, ...flags], layout: layoutFor(view, top) });
  return chart;
}

/** Each run is a `title` and its `live` scenario. */
export function showEnds(host, runs) {
  const camps = ({ title, live }) =>
    live.view.final.clusters.map(({ position, weight }) => [title, decimal(position, 3), percent(weight)]);
  const rows = () => [["Run", "Camp at", "Of all voters"], ...runs.flatMap(camps)];
  const chart = new Chart(host, { title: "The voters at the end", name: "ends", note: "the start is shaded", rows });

  function draw() {
    if (runs.some(({ live }) => !live.view)) return;
    const ends = runs.map(({ title, live: { view } }, k) => ({
      mode: "lines",
      name: escaped(title),
      x: view.grid,
      y: densityAt(view, -1),
      // Curves that agree lie on one another, so the first is the widest.
      line: { ...LOOKS[k], width: k ? 2 : 4 },
      xhoverformat: ".2f",
      yhoverformat: ".2f",
    }));
    const data = [startOf(runs[0].live.view), ...ends];
    chart.show({ data, layout: layoutFor(runs[0].live.view, HEADROOM * Math.max(...data.map(({ y }) => Math.max(...y)))) });
    chart.describe(runs.map(({ title, live }) => `${title}: ${live.view.sentence[0]}.`).join(" "));
  }
  for (const { live } of runs) live.onView(draw);
}
