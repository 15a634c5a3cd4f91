// What both kinds of map share: asking for the cells in chunks, progress, a legend and the table.

import { Chart } from "../chart/chart.js";
import { LAYOUT } from "../shared/declared.js";
import { button, el, setText } from "../shared/dom.js";
import { badge } from "../shared/symbols.js";
import { escaped } from "../shared/words.js";
import { Parts } from "./parts.js";

const TABLE_VALUES = 21;

/**
 * @typedef {{path: string, values: number[], texts: string[], name: string, title: string}} Axis
 * @typedef {Record<string, any>} Cell See `describe` in cvdash/charts/outcomes.py.
 * @typedef {{link: string, axes: string[], all_systems: boolean}} Question
 * @typedef {object} Options
 * @property {Record<string, any>} words
 * @property {AbortSignal} signal
 * @property {(across: number[], up: number[]) => void} [onZoom]
 * @property {(needed: any) => void} [onNeed] told of a setting that the scenario must have, for this map
 */

/**
 * A subclass has `draw()`. It may have `labels(taken)`, for words that must keep off the marks;
 * `take(chunk)`; and `finish(question, signal)` for work after the cells, which
 * resolves to its refusals. The chart's `data-state` is "stale" until the first chunk is in, and then "filling". It ends
 * as "done"; as "partial", if it was stopped or a part failed; or as "refused", with nothing new to show.
 */
export class Outcomes {
  /** @type {Axis[]} Empty until the first chunk is in. */
  axes = [];
  /** @type {Cell[]} By number, the last axis varying fastest; with holes while the work goes on. */
  cells = [];
  /** @type {any} The titles and the looks, from `diagram` or `colorings` in cvdash/charts/outcomes.py. */
  about = null;
  /** @type {() => {traces: object[], taken: import("./labels.js").Box[]}} What a `Cursor` draws, and the room it takes. */
  marks = () => ({ traces: [], taken: [] });
  #header = "";
  /** @type {{question: Question, chunks: Parts} | null} */
  #job = null;
  #work = new AbortController();
  #drawing = 0;

  /**
   * @param {HTMLElement} host
   * @param {Options} options
   */
  constructor(host, { words, signal, onZoom, onNeed }) {
    this.words = words;
    this.onNeed = onNeed;
    const options = { title: words.title, name: "outcomes", hover: false, onZoom, signal };
    /** @type {any} */
    this.chart = new Chart(
      host,
      /** @type {any} */ ({ ...options, onFrame: () => this.annotate(), rows: () => this.#rows() }),
    );
    this.progress = el("progress", { max: 1, value: 0, "aria-label": words.progress });
    this.legend = el("ul", { class: "legend", tabindex: 0 });
    this.problem = el("p", { class: "problem", role: "alert" });
    this.halt = button(words.stop, () => this.#pause(), { class: "small stop" });
    this.again = button(words.resume, () => this.#resume(), { class: "small", hidden: true });
    /** It holds Stop while the map fills, and any downloads afterwards. */
    this.slot = el("span", { class: "slot" }, this.halt);
    this.tools = el("span", { class: "tools" }, this.slot, this.chart.asTable);
    this.chart.caption.append(this.tools);
    // On a phone the picture stays in view, and the caption above it may scroll away.
    const { caption, element } = this.chart;
    const sizes = new ResizeObserver(() => element.style.setProperty("--caption", `${caption.offsetHeight}px`));
    sizes.observe(caption);
    this.chart.caption.after(this.progress, el("div", { class: "status" }, this.problem, this.again));
    this.chart.element.append(this.legend);
    signal.addEventListener("abort", () => {
      sizes.disconnect();
      this.stop();
    });
  }

  /** Drops the work in hand. What is on show stays, dimmed, until something replaces it. */
  stop() {
    this.#work.abort();
    this.#job = null;
    this.#enter("stale");
  }

  /** @param {string} message */
  refuse(message) {
    this.stop();
    this.#enter("refused", message);
  }

  /**
   * @param {string} link
   * @param {string[]} spans one or two, each "PATH=FROM:TO:COUNT"
   * @param {boolean} [allSystems] whether each cell is to be counted under every electoral system
   */
  show(link, spans, allSystems = false) {
    this.stop();
    const question = { link, axes: spans, all_systems: allSystems };
    this.#job = { question, chunks: new Parts("/ui/map", question) };
    this.#fill(this.#job);
  }

  #pause() {
    if (!this.#job) return;
    this.#work.abort();
    this.#enter(this.#job.chunks.begun ? "partial" : "refused", this.words.stopped, this.words.resume);
    this.again.focus({ preventScroll: true });
  }

  #resume() {
    if (this.#job) this.#fill(this.#job);
    this.halt.focus({ preventScroll: true });
  }

  /** @param {{question: Question, chunks: Parts}} job */
  async #fill({ question, chunks }) {
    const { signal } = (this.#work = new AbortController());
    const kind = /** @type {any} */ (this);
    this.#enter(chunks.begun ? "filling" : "stale");
    this.progress.value = chunks.progress;
    try {
      const refusals = await chunks.fetch(signal, (chunk) => {
        if (chunk.axes) [this.axes, this.about, this.#header, this.cells] = [chunk.axes, chunk.about, chunk.header, []];
        for (const cell of chunk.cells) this.cells[cell.number] = cell;
        kind.take?.(chunk);
        this.progress.value = chunks.progress;
        this.#drawing ||= requestAnimationFrame(() => this.#enter("filling"));
      });
      if (chunks.begun && kind.finish) refusals.push(...(await kind.finish(question, signal)));
      signal.throwIfAborted();
      const [first] = refusals;
      if (!first) this.#enter("done");
      else if (chunks.begun) this.#enter("partial", first.message, this.words.retry);
      // A refusal that names a field would only be repeated.
      else this.#enter("refused", first.message, first.details.field ? "" : this.words.retry);
      if (first?.details.needs) this.onNeed?.(first.details.needs);
    } catch (error) {
      if (signal.aborted) return;
      this.stop();
      throw error;
    }
  }

  /**
   * @param {"stale" | "filling" | "done" | "partial" | "refused"} state
   * @param {string} [message]
   * @param {string} [remedy] the label of the button that carries on
   */
  #enter(state, message = "", remedy = "") {
    cancelAnimationFrame(this.#drawing);
    this.#drawing = 0;
    if (state !== "stale" && state !== "refused") /** @type {any} */ (this).draw();
    this.chart.element.dataset.state = state;
    setText(this.problem, message);
    setText(this.again, remedy);
    this.again.hidden = !remedy;
  }

  /** @param {string[][]} entries each a label, a colour, and a symbol if not a square */
  showLegend(entries) {
    const marks = entries.map(([label, color, symbol = "square"]) => ({ label, marker: { color, symbol, size: 10 } }));
    this.legend.replaceChildren(...marks.map(({ label, marker }) => el("li", {}, badge(marker), label)));
    this.chart.key = marks.map(({ label, marker }) => ({ name: escaped(label), mode: "markers", marker }));
  }

  /** Words are placed by their size in pixels, so this is done again whenever the axes or the marks move. */
  annotate() {
    if (!this.chart?.frame) return;
    const { traces, taken } = this.marks();
    const labels = /** @type {any} */ (this).labels?.(taken) ?? [];
    this.chart.move([...labels, ...traces]);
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
