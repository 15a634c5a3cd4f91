// One parameter, over many polls: the share of them with each kind of ending, stacked.

import { LAYOUT } from "../shared/declared.js";
import { escaped, number } from "../shared/words.js";
import { boxAt, isFree, LABEL_FONT, sizeOf } from "./labels.js";
import { axisWith, Outcomes } from "./outcomes.js";

const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** @typedef {import("./outcomes.js").Cell} Cell */

/** The server sends a map over the parameter and the seed. Here each of `cells` stands for one value's polls. */
export class Chances extends Outcomes {
  #coloring = "";
  #draws = 0;
  /** @type {Cell[][]} By value, and then by seed; with holes while the work goes on. */
  #polls = [];
  /** @type {{label: string, x: number[], bottom: number[], top: number[]}[]} */
  #layers = [];

  /** @param {string} name a key of CHANCES in cvdash/charts/outcomes.py */
  colorBy(name) {
    if (name === this.#coloring) return;
    this.#coloring = name;
    if (this.axes.length) this.draw();
  }

  /** @param {{axes?: import("./outcomes.js").Axis[], cells: Cell[]}} chunk */
  take({ axes, cells }) {
    if (axes) [this.axes, this.#draws, this.#polls] = [[axes[0]], axes[1].values.length, []];
    for (const cell of cells)
      (this.#polls[Math.floor(cell.number / this.#draws)] ??= [])[cell.number % this.#draws] = cell;
    this.#gather();
  }

  /** @param {Cell} cell @returns {[string, string]} its label and colour. A failed cell has only its grouping. */
  #kindOf(cell) {
    return cell[this.#coloring] ?? cell.grouping;
  }

  /** Each value's shares, and its rows for the table and the CSV file. */
  #gather() {
    this.cells = this.#polls.map((withHoles) => {
      const [polls, counts] = [withHoles.flat(), new Map()];
      for (const [label] of polls.map((cell) => this.#kindOf(cell))) counts.set(label, (counts.get(label) ?? 0) + 1);
      const shares = new Map([...counts].map(([label, count]) => [label, count / polls.length]));
      const ending = [...shares].map(([label, share]) => `${label}: ${number("share", share)}`).join("; ");
      return { shares, ending, row: polls.map((cell) => cell.row) };
    });
  }

  /**
   * Each layer is named where it is thickest, so that colour is not the only cue.
   * @param {import("./labels.js").Box[]} taken
   */
  labels(taken) {
    const { frame } = this.chart;
    return this.#layers.flatMap(({ label, x, bottom, top }) => {
      const thickestFirst = [...x.keys()].sort((i, j) => top[j] - bottom[j] - (top[i] - bottom[i]));
      for (const k of thickestFirst) {
        const y = (bottom[k] + top[k]) / 2;
        const box = boxAt(frame.x(x[k]), frame.y(y), sizeOf(label), "center");
        const holds = (/** @type {number} */ i) => frame.y(top[i]) < box.top && box.bottom < frame.y(bottom[i]);
        const beneath = [...x.keys()].filter((i) => box.left <= frame.x(x[i]) && frame.x(x[i]) <= box.right);
        if (!beneath.every(holds) || !isFree(box, frame, taken)) continue;
        taken.push(box);
        return { mode: "text", x: [x[k]], y: [y], text: [escaped(label)], textfont: LABEL_FONT };
      }
      return [];
    });
  }

  draw() {
    this.#gather();
    const [[axis], { title, upright }] = [this.axes, this.about[this.#coloring]];
    const found = new Map(this.#polls.flat().map((cell) => this.#kindOf(cell)));
    const kinds = [...found].sort(([one], [other]) => other.localeCompare(one));
    const [x, cells] = [axis.values.filter((_, k) => this.cells[k]), this.cells.flat()];
    let top = x.map(() => 0);
    this.#layers = kinds.map(([label]) => {
      const bottom = top;
      top = cells.map(({ shares }, k) => bottom[k] + (shares.get(label) ?? 0));
      return { label, x, bottom, top };
    });
    const data = this.#layers.map((layer, k) => ({
      mode: "lines",
      x: [...x, ...[...x].reverse()],
      y: [...layer.top, ...[...layer.bottom].reverse()],
      fill: "toself",
      fillcolor: `${kinds[k][1]}b0`,
      line: { width: 0 },
    }));
    const xaxis = axisWith(axis.title, [axis.values[0], axis.values[axis.values.length - 1]]);
    const ticks = { tickvals: TICKS, ticktext: TICKS.map((share) => `${100 * share}%`) };
    this.chart.title = title;
    this.showLegend(kinds.map(([label, color]) => [label, `${color}b0`]));
    this.chart.show({
      data,
      layout: { ...LAYOUT, xaxis, yaxis: { ...axisWith(upright, [0, 1]), ...ticks, fixedrange: true } },
    });
    this.annotate();
    this.describe();
  }
}
