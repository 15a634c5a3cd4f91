// Two parameters: a phase map, which sharpens as its cells come in.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { escaped, filled, number } from "../shared/words.js";
import { axisWith, Outcomes } from "./outcomes.js";

const COARSEST_STRIDE = 16;
const LABEL_ROOM = 0.05;

/** @typedef {(import("./outcomes.js").Cell | null)[][]} Grid */

/** @param {number[]} values evenly spaced centres of cells */
function edges(values) {
  const [first, last] = [values[0], values[values.length - 1]];
  const half = (last - first) / (values.length - 1) / 2;
  return [first - half, last + half];
}

/**
 * For each value in a table, its cell that is farthest from any other value, and that distance in cells.
 * @param {number[][]} z
 */
function innermostCells(z) {
  const depth = z.map((row) => row.map(() => 0));
  /** @type {(i: number, j: number, di: number, dj: number) => number} */
  const from = (i, j, di, dj) => (z[i + di]?.[j + dj] === z[i][j] ? depth[i + di][j + dj] : 0);
  /** @type {Map<number, {i: number, j: number, depth: number}>} */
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
  #coloring = "";

  /** @param {string} name a key of COLORINGS in cvdash/charts/outcomes.py */
  colorBy(name) {
    if (name === this.#coloring) return;
    this.#coloring = name;
    if (this.axes.length) this.draw();
  }

  /**
   * A cell that is not in yet borrows from the nearest on a coarser grid.
   * @param {number} i
   * @param {number} j
   */
  #nearest(i, j) {
    const sizes = this.axes.map(({ values }) => values.length);
    for (let stride = 1; stride <= COARSEST_STRIDE; stride *= 2) {
      /** @type {(index: number, size: number) => number} */
      const snap = (index, size) => stride * Math.min(Math.round(index / stride), Math.floor((size - 1) / stride));
      const cell = this.cells[snap(i, sizes[0]) * sizes[1] + snap(j, sizes[1])];
      if (cell) return cell;
    }
    return null;
  }

  /** @param {Grid} grid */
  #byKind(grid) {
    /** @type {(cell: import("./outcomes.js").Cell) => [string, string]} A failed cell has only its grouping. */
    const kindOf = (cell) => cell[this.#coloring] ?? cell.grouping;
    const found = new Map(this.cells.flatMap((cell) => [kindOf(cell)]));
    const kinds = [...found].sort(([one], [other]) => one.localeCompare(other));
    const numbers = new Map(kinds.map(([label], k) => [label, k + 0.5]));
    const z = grid.map((row) => row.map((cell) => (cell && numbers.get(kindOf(cell)[0])) ?? NaN));
    const colorscale = kinds.flatMap(([, color], k) => [k, k + 1].map((edge) => [edge / kinds.length, color]));
    // Regions are named where there is room, so that colour is not the only cue.
    const room = Math.max(LABEL_ROOM * z.length, 2);
    const named = [...innermostCells(z)].filter(([value, { depth }]) => value > 0 && depth >= room);
    const [x, y] = this.axes.map(({ values }, k) => named.map(([, { i, j }]) => values[[i, j][k]]));
    const text = named.map(([value]) => escaped(kinds[Math.floor(value)][0]));
    this.showLegend(kinds);
    return [
      { z, zmin: 0, zmax: kinds.length, colorscale },
      { mode: "text", x, y, text, textfont: { size: 13, weight: 600 } },
    ];
  }

  /**
   * @param {Grid} grid
   * @param {{label: string, format: any, ramp: string[]}} coloring
   */
  #byAmount(grid, { label, format, ramp }) {
    const z = grid.map((row) => row.map((cell) => cell?.[this.#coloring] ?? NaN));
    const known = z.flat().filter(Number.isFinite);
    const [least, most] = [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b), known[0] ?? 0));
    const bar = el("i", { class: "ramp", style: `background: linear-gradient(90deg, ${ramp})` });
    const lowest = filled(this.words.range, { label, value: number(format, least) });
    this.showLegend([]);
    this.legend.append(el("li", {}, lowest, bar, number(format, most)));
    if (this.cells.some((cell) => cell.error)) this.legend.append(el("li", {}, this.words.failed));
    const colorscale = ramp.map((color, k) => [k / (ramp.length - 1), color]);
    return [{ z, zmin: least, zmax: Math.max(most, least + 1e-3), colorscale, showscale: true }];
  }

  draw() {
    const [[across, up], coloring] = [this.axes, this.about[this.#coloring]];
    const grid = across.values.map((_, i) => up.values.map((_, j) => this.#nearest(i, j)));
    const [colors, ...labels] = coloring.ramp ? this.#byAmount(grid, coloring) : this.#byKind(grid);
    const heat = { type: "heatmap", x: across.values, y: up.values, transpose: true, showscale: false, ...colors };
    const [xaxis, yaxis] = this.axes.map(({ title, values }) => ({
      ...axisWith(title, edges(values)),
      showgrid: false,
      ticks: "outside",
    }));
    this.chart.title = coloring.title;
    this.chart.show({
      data: [heat, ...labels],
      layout: { ...LAYOUT, margin: { ...LAYOUT.margin, l: 68, b: 48 }, xaxis, yaxis },
    });
    this.describe();
  }
}
