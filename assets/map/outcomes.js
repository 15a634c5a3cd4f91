// What both kinds of map share: asking for the cells in chunks, progress, a legend and the table.

import { Chart } from "../chart/chart.js";
import { LAYOUT } from "../shared/declared.js";
import { el, setText } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";
import { badge } from "../shared/symbols.js";
import { escaped } from "../shared/words.js";

// One for each core of a small server; more would only queue.
const IN_FLIGHT = 2;
const TABLE_VALUES = 21;

/**
 * @typedef {{path: string, values: number[], texts: string[], name: string, title: string}} Axis
 * @typedef {Record<string, any>} Cell See `describe` in cvdash/charts/outcomes.py.
 * @typedef {{link: string, axes: string[]}} Question
 * @typedef {object} Options
 * @property {Record<string, any>} words
 * @property {AbortSignal} signal
 * @property {(across: number[], up: number[]) => void} [onZoom]
 * @property {() => void} [onFrame]
 */

/**
 * Asks for every part of a piece of work, in order. The first answer says how many there are.
 * @param {string} path
 * @param {Question} body
 * @param {AbortSignal} signal
 * @param {(answer: any, done: number) => void} use `done` runs up to 1
 */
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

/** A subclass has `draw()`. It may have `take(chunk)`, and `finish(question, signal)` for work after the cells. */
export class Outcomes {
  /** @type {Axis[]} Empty until the first chunk is in. */
  axes = [];
  /** @type {Cell[]} By number, the last axis varying fastest; with holes while the work goes on. */
  cells = [];
  /** @type {any} The titles and the looks, from `diagram` or `colorings` in cvdash/charts/outcomes.py. */
  about = null;
  #header = "";
  #work = new AbortController();
  #drawing = 0;

  /**
   * @param {HTMLElement} host
   * @param {Options} options
   */
  constructor(host, { words, signal, onZoom, onFrame }) {
    this.words = words;
    const options = { title: words.title, name: "outcomes", hover: false, onZoom, onFrame, signal };
    /** @type {any} */
    this.chart = new Chart(host, /** @type {any} */ ({ ...options, rows: () => this.#rows() }));
    this.progress = el("progress", { max: 1, value: 0, "aria-label": words.progress });
    this.legend = el("ul", { class: "legend" });
    this.problem = el("p", { class: "problem", role: "alert" });
    this.chart.caption.after(this.progress, this.problem);
    this.chart.element.append(this.legend);
    signal.addEventListener("abort", () => this.stop());
  }

  /** Drops the work in hand. What is on show stays, dimmed, until something replaces it. */
  stop() {
    this.#work.abort();
    cancelAnimationFrame(this.#drawing);
    this.#drawing = 0;
    this.chart.element.dataset.state = "stale";
  }

  /** @param {string} message */
  refuse(message) {
    this.stop();
    setText(this.problem, message);
    this.chart.element.dataset.state = "refused";
  }

  /**
   * @param {string} link
   * @param {string[]} spans one or two, each "PATH=FROM:TO:COUNT"
   */
  async show(link, spans) {
    this.stop();
    const { signal } = (this.#work = new AbortController());
    const [question, kind] = [{ link, axes: spans }, /** @type {any} */ (this)];
    setText(this.problem, "");
    this.progress.value = 0;
    try {
      await eachPart("/ui/map", question, signal, (chunk, done) => {
        if (chunk.axes) [this.axes, this.about, this.#header, this.cells] = [chunk.axes, chunk.about, chunk.header, []];
        for (const cell of chunk.cells) this.cells[cell.number] = cell;
        kind.take?.(chunk);
        this.progress.value = done;
        this.#drawing ||= requestAnimationFrame(() => this.#redraw("filling"));
      });
      await kind.finish?.(question, signal);
      signal.throwIfAborted();
      this.#redraw("done");
    } catch (error) {
      if (signal.aborted) return;
      this.stop();
      if (!(error instanceof Refusal)) throw error;
      this.refuse(error.message);
    }
  }

  /** @param {string} state */
  #redraw(state) {
    cancelAnimationFrame(this.#drawing);
    this.#drawing = 0;
    /** @type {any} */ (this).draw();
    this.chart.element.dataset.state = state;
  }

  /** @param {string[][]} entries each a label, a colour, and a symbol if not a square */
  showLegend(entries) {
    const marks = entries.map(([label, color, symbol = "square"]) => ({ label, marker: { color, symbol, size: 10 } }));
    this.legend.replaceChildren(...marks.map(({ label, marker }) => el("li", {}, badge(marker), label)));
    this.chart.key = marks.map(({ label, marker }) => ({ name: escaped(label), mode: "markers", marker }));
  }

  /** Tells a screen reader the title and the legend. */
  describe() {
    this.chart.describe(
      `${this.chart.title}. ${Array.from(this.legend.children, (item) => item.textContent).join("; ")}.`,
    );
  }

  /** The cells that are in, as the command line writes them. */
  csv() {
    return new Blob([this.#header, ...this.cells.flatMap((cell) => cell.row)], { type: "text/csv" });
  }

  #rows() {
    const [across, up] = this.axes.map(({ values }) => {
      const every = Math.ceil((values.length - 1) / (TABLE_VALUES - 1)) * this.axes.length;
      return [...values.keys()].filter((index) => index % every === 0);
    });
    const places = across.flatMap((i) => (up ? up.map((j) => [i, j]) : [[i]]));
    const rows = places.flatMap((place) => {
      const cell = this.cells[place.reduce((number, index, k) => number * this.axes[k].values.length + index, 0)];
      return cell ? [[...place.map((index, k) => this.axes[k].texts[index]), cell.ending]] : [];
    });
    return [[...this.axes.map(({ name }) => name), this.words.ending], ...rows];
  }
}

/**
 * A Plotly axis.
 * @param {string} text its title, escaped
 * @param {number[]} range
 */
export const axisWith = (text, range) => ({ ...LAYOUT.xaxis, title: { ...LAYOUT.xaxis.title, text }, range });
