// @ts-nocheck
// Two parameters: a phase map, which sharpens as its cells come in.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { distinct } from "../page/interim.js";
import { escaped, nameOf } from "../shared/words.js";
import { COLORINGS, RAMP } from "./colorings.js";
import { Outcomes } from "./outcomes.js";

const COARSEST_STRIDE = 16;
const LABEL_ROOM = 0.05;

function edges({ values }) {
  const half = (values.at(-1) - values[0]) / (values.length - 1) / 2;
  return [values[0] - half, values.at(-1) + half];
}

/** For each value in a table, its cell that lies deepest within a region, and how deep. */
function hearts(z) {
  const depth = z.map((row) => row.map(() => 0));
  const from = (i, j, di, dj) => (z[i + di]?.[j + dj] === z[i][j] ? depth[i + di][j + dj] : 0);
  const deepest = new Map();
  z.forEach((row, i) => row.forEach((_, j) => (depth[i][j] = 1 + Math.min(from(i, j, -1, 0), from(i, j, 0, -1)))));
  for (let i = z.length - 1; i >= 0; i--) {
    for (let j = z[i].length - 1; j >= 0; j--) {
      depth[i][j] = Math.min(depth[i][j], 1 + Math.min(from(i, j, 1, 0), from(i, j, 0, 1)));
      if (depth[i][j] > (deepest.get(z[i][j])?.depth ?? 0)) deepest.set(z[i][j], { i, j, depth: depth[i][j] });
    }
  }
  return deepest;
}

export class Phases extends Outcomes {
  coloring = "grouping";

  /** A cell that is not in yet borrows from the nearest on a coarser grid. */
  #nearest(i, j) {
    const sizes = this.axes.map(({ values }) => values.length);
    for (let stride = 1; stride <= COARSEST_STRIDE; stride *= 2) {
      const snap = (index, size) => stride * Math.min(Math.round(index / stride), Math.floor((size - 1) / stride));
      const cell = this.cells[snap(i, sizes[0]) * sizes[1] + snap(j, sizes[1])];
      if (cell) return cell;
    }
    return null;
  }

  #byKind(grid, kind) {
    const kindOf = (cell) => (cell.error ? [cell.grouping, cell.color] : kind(cell, this.view));
    const found = [...new Map(this.cells.flatMap((cell) => [kindOf(cell)]))];
    const kinds = [...distinct(found.sort(([one], [other]) => one.localeCompare(other)))];
    const numbers = new Map(kinds.map(([label], k) => [label, k + 0.5]));
    const z = grid.map((row) => row.map((cell) => (cell ? numbers.get(kindOf(cell)[0]) : NaN)));
    const colorscale = kinds.flatMap(([, color], k) => [k, k + 1].map((edge) => [edge / kinds.length, color]));
    // Regions are named where there is room, so that colour is not the only cue.
    const named = [...hearts(z)].filter(([value, { depth }]) => value > 0 && depth >= LABEL_ROOM * z.length);
    const [x, y] = this.axes.map(({ values }, k) => named.map(([, { i, j }]) => values[[i, j][k]]));
    const text = named.map(([value]) => escaped(kinds[Math.floor(value)][0]));
    this.showLegend(kinds);
    return [
      { z, zmin: 0, zmax: kinds.length, colorscale },
      { mode: "text", x, y, text, textfont: { size: 13, weight: 600 } },
    ];
  }

  #byAmount(grid, { label, amount, format }) {
    const z = grid.map((row) => row.map((cell) => (cell && !cell.error ? amount(cell) : NaN)));
    const known = z.flat().filter(Number.isFinite);
    const [zmin, most] = [Math.min, Math.max].map((pick) =>
      known.reduce((one, other) => pick(one, other), known[0] ?? 0),
    );
    const ramp = el("i", { class: "ramp", style: `background: linear-gradient(90deg, ${RAMP})` });
    const failed = this.cells.some((cell) => cell.error) ? [el("li", {}, "blank: failed")] : [];
    this.showLegend([]);
    this.legend.append(el("li", {}, `${label}: ${format(zmin)}`, ramp, format(most)), ...failed);
    const colorscale = RAMP.map((color, k) => [k / (RAMP.length - 1), color]);
    return [{ z, zmin, zmax: Math.max(most, zmin + 1e-3), colorscale, showscale: true }];
  }

  draw() {
    if (!this.axes.length) return;
    const [across, up] = this.axes;
    const grid = across.values.map((_, i) => up.values.map((_, j) => this.#nearest(i, j)));
    const coloring = COLORINGS[this.coloring];
    const [colors, ...labels] = coloring.kind ? this.#byKind(grid, coloring.kind) : this.#byAmount(grid, coloring);
    const heat = { type: "heatmap", x: across.values, y: up.values, transpose: true, showscale: false, ...colors };
    const [xaxis, yaxis] = this.axes.map((axis) => ({
      ...this.axisFor(axis, edges(axis)),
      showgrid: false,
      ticks: "outside",
    }));
    this.chart.title = `${coloring.label}, by ${nameOf(across.path, this.view)} and ${nameOf(up.path, this.view)}`;
    this.chart.show({
      data: [heat, ...labels],
      layout: { ...LAYOUT, margin: { ...LAYOUT.margin, l: 68, b: 48 }, xaxis, yaxis },
    });
    this.chart.describe(
      `${this.chart.title}. ${[...this.legend.children].map((item) => item.textContent).join("; ")}.`,
    );
  }
}
