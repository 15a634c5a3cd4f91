// @ts-nocheck
// What both kinds of map share: asking for the cells in chunks, progress, a legend and the table.

import { Chart } from "../chart/chart.js";
import { LAYOUT } from "../shared/declared.js";
import { el, setText } from "../shared/dom.js";
import { postForArrays } from "../shared/net.js";
import { postForJson, Refusal } from "../shared/net.js";
import { badge } from "../shared/symbols.js";
import { brief, decimal } from "../page/interim.js";
import { escaped, nameOf, symbolOf } from "../shared/words.js";

// One for each core of a small server; more would only queue.
const IN_FLIGHT = 2;
const TABLE_VALUES = 21;

/** Asks for every part of a piece of work, in order. The first answer says how many there are. */
export async function eachPart(path, body, signal, use) {
  let [next, parts, done] = [0, 1, 0];
  async function take() {
    const answer = await postForJson(path, { ...body, part: next++ }, signal);
    signal.throwIfAborted();
    parts = answer.parts;
    use(answer, ++done / parts);
  }
  await take();
  const work = async () => {
    while (next < parts) await take();
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, work));
}

export const ending = (cell) =>
  cell.error ??
  [cell.grouping, cell.positions.map((position) => decimal(position, 2)).join(" and ")].filter(Boolean).join(", at ");

export class Outcomes {
  /** Each with its `path` and `values`; empty until the first chunk is in. */
  axes = [];
  /** By number, the last axis varying fastest; with holes while the work goes on. */
  cells = [];
  #work = new AbortController();
  #drawing = 0;

  constructor(host, { onZoom, onFrame } = {}) {
    this.chart = new Chart(host, {
      title: "Outcomes",
      name: "outcomes",
      rows: () => this.#rows(),
      onZoom,
      onFrame,
      hover: false,
    });
    this.progress = el("progress", { max: 1, value: 0, "aria-label": "Progress of the map" });
    this.legend = el("ul", { class: "legend" });
    this.problem = el("p", { class: "problem", role: "alert" });
    this.chart.caption.after(this.progress, this.problem);
    this.chart.element.append(this.legend);
  }

  /** Drops the work in hand. What is on show stays, dimmed, until something replaces it. */
  stop() {
    this.#work.abort();
    cancelAnimationFrame(this.#drawing);
    this.#drawing = 0;
    this.#state("stale");
  }

  /** `spans` is one "PATH=FROM:TO:COUNT", or a list of two. `view` saves a request, if the caller has it. */
  async show(link, spans, view) {
    this.stop();
    const { signal } = (this.#work = new AbortController());
    const body = { link, axes: [spans].flat() };
    setText(this.problem, "");
    this.progress.value = 0;
    try {
      view ??= await postForArrays("/ui/view", { link }, signal);
      const cells = [];
      await eachPart("/ui/map", body, signal, (chunk, done) => {
        for (const cell of chunk.cells) cells[cell.number] = cell;
        if (this.cells !== cells) this.begin?.();
        Object.assign(this, { view, cells, axes: chunk.axes, header: chunk.header });
        this.progress.value = done;
        this.#drawing ||= requestAnimationFrame(() => this.#redraw("filling"));
      });
      await this.finish?.(body, signal);
      this.#redraw("done");
    } catch (error) {
      if (signal.aborted) return;
      this.stop();
      if (!(error instanceof Refusal)) throw error;
      setText(this.problem, error.message);
      this.#state("refused");
    }
  }

  #redraw(state) {
    cancelAnimationFrame(this.#drawing);
    this.#drawing = 0;
    this.draw();
    this.#state(state);
  }

  #state(state) {
    this.chart.element.dataset.state = state;
  }

  /** Each entry is a label, a colour, and a symbol if not a square. */
  showLegend(entries) {
    const marks = entries.map(([label, color, symbol = "square"]) => [label, { color, symbol, size: 10 }]);
    this.legend.replaceChildren(...marks.map(([label, marker]) => el("li", {}, badge(marker), label)));
    this.chart.key = marks.map(([label, marker]) => ({ name: escaped(label), mode: "markers", marker }));
  }

  cellAt(indices) {
    return this.cells[indices.reduce((number, index, k) => number * this.axes[k].values.length + index, 0)];
  }

  axisFor({ path }, range) {
    const title = `${escaped(nameOf(path, this.view))} <i>${symbolOf(path, this.view)}</i>`;
    return { ...LAYOUT.xaxis, title: { ...LAYOUT.xaxis.title, text: title }, range };
  }

  /** The cells that are in, as the command line writes them. */
  csv() {
    return new Blob([this.header, ...this.cells.flatMap((cell) => cell.row)], { type: "text/csv" });
  }

  #rows() {
    const [across, up] = this.axes.map(({ values }) => {
      const every = Math.ceil((values.length - 1) / (TABLE_VALUES - 1)) * this.axes.length;
      return [...values.keys()].filter((index) => index % every === 0);
    });
    const places = across.flatMap((i) => (up ? up.map((j) => [i, j]) : [[i]])).filter((place) => this.cellAt(place));
    return [
      [...this.axes.map(({ path }) => nameOf(path, this.view)), "Ending"],
      ...places.map((place) => [
        ...place.map((index, k) => brief(this.axes[k].values[index])),
        ending(this.cellAt(place)),
      ]),
    ];
  }
}
