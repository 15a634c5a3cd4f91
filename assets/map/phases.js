// Two parameters: a phase map, which sharpens as its cells come in.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { escaped, filled, number } from "../shared/words.js";
import { boxAt, isFree, LABEL_FONT, sizeOf } from "./labels.js";
import { axisWith, Outcomes } from "./outcomes.js";

const COARSEST_STRIDE = 16;
const [USUAL_DIGITS, PIXELS_A_DIGIT] = [6, 8];
// A region is named only at a cell this many cells inside it.
const LABEL_DEPTH = 2;

/** @typedef {(import("./outcomes.js").Cell | null)[][]} Grid */

/** @param {number[]} values evenly spaced centres of cells */
function edges(values) {
  const [first, last] = [values[0], values[values.length - 1]];
  const half = (last - first) / (values.length - 1) / 2;
  return [first - half, last + half];
}

/** @type {(values: number[], value: number) => number} Of the nearest of those centres. */
const indexIn = (values, value) =>
  Math.round(((value - values[0]) / (values[values.length - 1] - values[0])) * (values.length - 1));

/**
 * For each value in a table, its cells that are well inside it, beginning with the farthest from any other value.
 * @param {number[][]} z
 */
function innermostCells(z) {
  const depth = z.map((row) => row.map(() => 0));
  /** @type {(i: number, j: number, di: number, dj: number) => number} */
  const from = (i, j, di, dj) => (z[i + di]?.[j + dj] === z[i][j] ? depth[i + di][j + dj] : 0);
  /** @type {Map<number, number[][]>} */
  const inner = new Map();
  z.forEach((row, i) => row.forEach((_, j) => (depth[i][j] = 1 + Math.min(from(i, j, -1, 0), from(i, j, 0, -1)))));
  for (let i = z.length - 1; i >= 0; i--) {
    for (let j = z[i].length - 1; j >= 0; j--) {
      depth[i][j] = Math.min(depth[i][j], 1 + Math.min(from(i, j, 1, 0), from(i, j, 0, 1)));
      if (depth[i][j] < LABEL_DEPTH || Number.isNaN(z[i][j])) continue;
      if (!inner.has(z[i][j])) inner.set(z[i][j], []);
      inner.get(z[i][j])?.push([i, j]);
    }
  }
  for (const cells of inner.values()) cells.sort(([i, j], [k, l]) => depth[k][l] - depth[i][j]);
  return inner;
}

export class Phases extends Outcomes {
  #coloring = "";
  /** @type {{text: string, places: number[][], holds: (x: number, y: number) => boolean}[]} */
  #regions = [];

  /** @param {string} name a key of COLORINGS in cvdash/charts/outcomes.py */
  colorBy(name) {
    if (name === this.#coloring) return;
    this.#coloring = name;
    // The winners under other systems come only with a map that asked for them.
    if (this.cells.some((cell) => name in cell)) this.draw();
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
    const [across, up] = this.axes.map(({ values }) => values);
    this.#regions = [...innermostCells(z)].map(([value, cells]) => ({
      text: kinds[Math.floor(value)][0],
      places: cells.map(([i, j]) => [across[i], up[j]]),
      holds: (x, y) => z[indexIn(across, x)]?.[indexIn(up, y)] === value,
    }));
    this.showLegend(kinds);
    return { z, zmin: 0, zmax: kinds.length, colorscale };
  }

  /**
   * Regions are named where there is room, so that colour is not the only cue.
   * @param {import("./labels.js").Box[]} taken
   */
  labels(taken) {
    const { frame } = this.chart;
    return this.#regions.flatMap(({ text, places, holds }) => {
      const size = sizeOf(text);
      for (const [x, y] of places) {
        const box = boxAt(frame.x(x), frame.y(y), size, "center");
        if (!isFree(box, frame, taken) || ![box.left, box.right].every((end) => holds(frame.x.invert(end), y)))
          continue;
        taken.push(box);
        return { mode: "text", x: [x], y: [y], text: [escaped(text)], textfont: LABEL_FONT };
      }
      return [];
    });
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
    this.#regions = [];
    return { z, zmin: least, zmax: Math.max(most, least + 1e-3), colorscale, showscale: true };
  }

  draw() {
    const [[across, up], coloring] = [this.axes, this.about[this.#coloring]];
    const grid = across.values.map((_, i) => up.values.map((_, j) => this.#nearest(i, j)));
    const colors = coloring.ramp ? this.#byAmount(grid, coloring) : this.#byKind(grid);
    const heat = { type: "heatmap", x: across.values, y: up.values, transpose: true, showscale: false, ...colors };
    // Ticks have as many digits as the axis's values, which grow with each zoom.
    const digits = Math.max(...up.texts.map((text) => text.length), USUAL_DIGITS) - USUAL_DIGITS;
    const [xaxis, yaxis] = this.axes.map(({ title, values }) => ({
      ...axisWith(title, edges(values)),
      showgrid: false,
      ticks: "outside",
    }));
    this.chart.title = coloring.title;
    this.chart.show({
      data: [heat],
      layout: { ...LAYOUT, margin: { ...LAYOUT.margin, l: 68 + PIXELS_A_DIGIT * digits, b: 48 }, xaxis, yaxis },
    });
    this.annotate();
    this.describe();
  }
}
