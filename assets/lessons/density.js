// @ts-nocheck
// Still pictures of the voters: at the start, which gives nothing away; at a given time; and as runs leave them.

import { Chart } from "../chart/chart.js";
import { COLORS, LOOKS } from "../shared/declared.js";
import { dot, guide, upright } from "../stage/history.js";
import { heightsAt, momentOf } from "../stage/moment.js";
import { decimal, percent } from "../page/interim.js";
import { escaped } from "../shared/words.js";

const HEADROOM = 1.06;
const FLAG_ROOM = 1.5;
const TABLE_STRIP = 0.2;

const densityAt = (view, frame) => Float32Array.from(view.heights.at(frame), (level) => (level * view.heightUnit) ** 2);

function layoutFor(view, top) {
  const { yaxis } = view.electorate;
  const plain = {
    ...yaxis,
    title: { ...yaxis.title, text: "Density" },
    range: [0, top],
    tickvals: null,
    ticktext: null,
  };
  return { ...view.electorate, yaxis: plain };
}

function filled(x, y) {
  const line = { color: COLORS.voters, width: 1.5 };
  return { mode: "lines", x, y, line, fill: "tozeroy", fillcolor: `${COLORS.voters}70` };
}

const startOf = (view) => filled(view.grid, densityAt(view, 0));

/** Shares of the electorate in strips, since a sample of the density could miss a narrow camp. */
function tableOf(grid, density) {
  const total = density.reduce((sum, value) => sum + value);
  const strips = new Map();
  density.forEach((value, i) => {
    const centre = decimal(Math.round(grid[i] / TABLE_STRIP) * TABLE_STRIP, 1);
    strips.set(centre, (strips.get(centre) ?? 0) + value / total);
  });
  return [["Opinion near", "Of all voters"], ...[...strips].map(([centre, share]) => [centre, percent(share)])];
}

export function showSnapshot(host, live, time) {
  const roots = () => heightsAt(momentOf(live.view, time));
  const rows = () =>
    tableOf(
      live.view.grid,
      roots().map((root) => root ** 2),
    );
  const chart = new Chart(host, { title: `Voters at t = ${time}`, name: "snapshot", rows });
  live.onView((view) => chart.show({ data: [filled(view.grid, roots())], layout: view.electorate }));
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
  const poles = candidates.map(({ start }, index) =>
    upright(start, [0, heightOf(index)], { ...LOOKS[index], width: 2 }),
  );
  const flags = candidates.map(({ name, start }, index) => ({
    ...dot(LOOKS[index], start, heightOf(index), 12),
    ...label(start, name),
    mode: "markers+text",
  }));
  const outlets = media.flatMap(({ position }) => [
    guide(position, [0, top]),
    { mode: "text", x: [position], y: [heightOf(candidates.length)], ...label(position, "Outlet") },
  ]);
  const places = [
    ...candidates.map(({ name, start }) => `${name} is at ${decimal(start, 2)}.`),
    ...media.map(({ position }) => `An outlet is at ${decimal(position, 2)}.`),
  ];
  const chart = new Chart(host, { title: "At the start", name: "start", rows: () => tableOf(view.grid, voters.y) });
  chart.describe(`The voters along the opinion axis, before anything moves. ${places.join(" ")}`);
  chart.show({ data: [voters, ...outlets, ...poles, ...flags], layout: layoutFor(view, top) });
}

/** Each run is a `live` scenario, and a function that gives its `title`. */
export function showEnds(host, runs) {
  const camps = ({ title, live }) =>
    live.view.final.clusters.map(({ position, weight }) => [title(), decimal(position, 3), percent(weight)]);
  const rows = () => [["Run", "Camp at", "Of all voters"], ...runs.flatMap(camps)];
  const chart = new Chart(host, { title: "The voters at the end", name: "ends", note: "the start is shaded", rows });

  function draw() {
    if (runs.some(({ live }) => !live.view)) return;
    const ends = runs.map(({ title, live: { view } }, k) => ({
      mode: "lines",
      name: escaped(title()),
      x: view.grid,
      y: densityAt(view, -1),
      // Curves that agree lie on one another, so the first is the widest.
      line: { ...LOOKS[k], width: k ? 2 : 4 },
      xhoverformat: ".2f",
      yhoverformat: ".2f",
    }));
    const data = [startOf(runs[0].live.view), ...ends];
    chart.show({
      data,
      layout: layoutFor(runs[0].live.view, HEADROOM * Math.max(...data.map(({ y }) => Math.max(...y)))),
    });
    chart.describe(runs.map(({ title, live }) => `${title()}: ${live.view.sentence[0]}.`).join(" "));
  }
  for (const { live } of runs) live.onView(draw);
}
