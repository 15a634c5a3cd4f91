// One parameter: where the candidates end, with each jump located and labelled.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { postForJson } from "../shared/net.js";
import { look } from "../shared/theme.js";
import { escaped, number } from "../shared/words.js";
import { guide } from "../stage/paths.js";
import { axisWith, eachPart, Outcomes } from "./outcomes.js";

// Until the jumps are located, a step this large is taken for one.
const SUSPECT_STEP = 0.08;
const LABELLED_JUMPS = 4;
const PIXELS_A_LETTER = 7.5;
const LINE_PIXELS = 19;
// In the plane each coordinate has a row of the chart. The rows' middles are this many half-heights apart.
const ROW_SPACING = 2.7;

/**
 * @typedef {import("./outcomes.js").Cell} Cell
 * @typedef {{from: number, to: number, label: string, color: string}} Band See `bands` in cvdash/charts/outcomes.py.
 * @typedef {{x: number, heights: number[] | null, broken: boolean}} Point `broken` if no line may lead to it.
 * @typedef {{value: number, below: Cell, above: Cell, sensitivity: string, summary: unknown}} Jump
 * @typedef {Jump & {label: string, short: string, line: string}} Threshold
 */

/**
 * A newer stretch of bands takes the place of whatever lay there.
 * @param {Band[]} older
 * @param {Band[]} newer
 */
function overlaid(older, newer) {
  const [from, to] = [newer[0].from, newer[newer.length - 1].to];
  const before = older.filter((band) => band.from < from).map((band) => ({ ...band, to: Math.min(band.to, from) }));
  const after = older.filter((band) => band.to > to).map((band) => ({ ...band, from: Math.max(band.from, to) }));
  return [...before, ...newer, ...after];
}

/**
 * The upright axis for positions on the line, with room at the top for the thresholds' labels.
 * @param {Point[]} points
 */
function oneRow(points) {
  const heights = points.flatMap((point) => point.heights ?? []);
  const [low, high] = heights.length ? [Math.min(...heights), Math.max(...heights)] : [-1, 1];
  const room = Math.max(high - low, 0.2);
  return { range: [low - 0.12 * room, high + 0.3 * room], middles: [0], ticks: {} };
}

/**
 * The same for the plane: the first coordinate above the second, both about 0 and on one scale.
 * @param {Point[]} points
 */
function twoRows(points) {
  const farthest = Math.max(0.1, ...points.flatMap((point) => point.heights ?? []).map(Math.abs));
  const reach = Math.ceil(farthest * 10) / 10;
  const [middles, marked] = [
    [ROW_SPACING * reach, 0],
    [-reach, 0, reach],
  ];
  const tickvals = middles.flatMap((middle) => marked.map((value) => middle + value));
  const ticktext = middles.flatMap(() => marked.map((value) => number("edge", value)));
  return { range: [-1.2 * reach, (ROW_SPACING + 2.2) * reach], middles, ticks: { tickvals, ticktext }, reach };
}

export class Diagram extends Outcomes {
  /** @type {Band[]} */
  #bands = [];
  /** @type {Threshold[] | null} Null until they are all located. */
  #thresholds = null;
  #otherwise = "";
  #list = this.chart.element.appendChild(el("ul", { class: "jumps" }));

  /** @param {{axes?: unknown, bands: Band[]}} chunk */
  take({ axes, bands }) {
    if (axes) [this.#bands, this.#thresholds, this.#otherwise] = [[], null, ""];
    this.#bands = overlaid(this.#bands, bands);
  }

  /**
   * @param {import("./outcomes.js").Question} question
   * @param {AbortSignal} signal
   */
  async finish(question, signal) {
    /** @type {Jump[]} */
    const found = [];
    await eachPart("/ui/jumps", question, signal, (part, done) => {
      found.push(...part.jumps);
      this.take(part);
      this.progress.value = done;
    });
    found.sort((one, other) => one.value - other.value);
    const words = await postForJson(
      "/ui/thresholds",
      { ...question, jumps: found.map((each) => each.summary) },
      signal,
    );
    signal.throwIfAborted();
    this.#thresholds = found.map((jump, k) => ({ ...jump, ...words.thresholds[k] }));
    this.#otherwise = words.otherwise;
  }

  /** @returns {Point[]} the cells and both sides of each jump, in order */
  #points() {
    const sampled = this.axes[0].values.flatMap((x, k) =>
      this.cells[k] ? { x, cell: this.cells[k], jump: false } : [],
    );
    const sides = (this.#thresholds ?? []).flatMap(({ value, below, above }) => [
      { x: value, cell: below, jump: false },
      { x: value, cell: above, jump: true },
    ]);
    // Changes in the number of camps are never located.
    const located = this.#thresholds && this.about.lines[0].name;
    const all = [...sampled, ...sides].sort((one, other) => one.x - other.x);
    return all.map(({ x, cell, jump }, k) => {
      /** @type {(number[] | null)[]} */
      const [before, heights] = [all[k - 1]?.cell.heights ?? null, cell.heights ?? null];
      const steep = () => heights?.some((height, line) => Math.abs(height - (before?.[line] ?? 0)) > SUSPECT_STEP);
      return { x, heights, broken: Boolean(jump || !before || !heights || (!located && steep())) };
    });
  }

  /**
   * @param {Point[]} points
   * @param {number[]} middles the height of each row's 0
   */
  #lines(points, middles) {
    // A point with a break on each side has no line to show it, and the ends at a jump deserve a mark.
    const ends = points.filter((point, k) => point.heights && (point.broken || (points[k + 1]?.broken ?? true)));
    const x = points.flatMap((point) => (point.broken ? [point.x, point.x] : point.x));
    return this.about.lines.flatMap((/** @type {{look: Look}} */ { look }, /** @type {number} */ index) =>
      middles.flatMap((middle, row) => {
        const heightOf = (/** @type {Point} */ { heights }) =>
          heights && middle + heights[index * middles.length + row];
        const y = points.flatMap((point) => (point.broken ? [null, heightOf(point)] : heightOf(point)));
        const marker = { symbol: look.symbol, color: look.color, size: index ? 7 : 10 };
        return [
          { mode: "lines", x, y, line: { ...look, width: 3 } },
          { mode: "markers", x: ends.map((end) => end.x), y: ends.map(heightOf), marker },
        ];
      }),
    );
  }

  /**
   * @param {number[]} across
   * @param {number[]} up
   */
  #labels([from, to], [low, high]) {
    const { l, r, t, b } = LAYOUT.margin;
    const width = this.chart.area.clientWidth / look.scale - l - r;
    const spacing = LINE_PIXELS / (this.chart.area.clientHeight / look.scale - t - b);
    return (this.#thresholds ?? []).flatMap(({ value, label, short }, k, all) => {
      const line = guide(value, [low, high]);
      if (all.length > LABELLED_JUMPS) return [line];
      const along = (value - from) / (to - from);
      const fits = label.length * PIXELS_A_LETTER < Math.max(along, 1 - along) * width;
      const y = high - (high - low) * spacing * (k + 0.7);
      const place = { x: [value], y: [y], textposition: along > 0.5 ? "middle left" : "middle right" };
      return [
        line,
        { mode: "text", text: [escaped(fits ? label : short)], textfont: { size: 13, weight: 600 }, ...place },
      ];
    });
  }

  #showList() {
    const said = (this.#thresholds ?? []).map(({ line, sensitivity }) =>
      el("li", {}, el("b", {}, line), " ", el("span", { class: "help" }, sensitivity)),
    );
    this.#list.replaceChildren(...(said.length ? said : [el("li", { class: "help" }, this.#otherwise)]));
    this.#list.tabIndex = said.length ? 0 : -1;
  }

  draw() {
    /** @type {{title: string, upright: string, lines: {name?: string, look: Look}[], rows?: string[]}} */
    const { title, upright, lines, rows } = this.about;
    const [[axis], points] = [this.axes, this.#points()];
    const across = [axis.values[0], axis.values[axis.values.length - 1]];
    const { range, middles, ticks, reach = 0 } = { reach: 0, ...(rows ? twoRows(points) : oneRow(points)) };
    const bands = this.#bands.map(({ from, to, color }) => ({
      mode: "lines",
      x: [from, to, to, from],
      y: [range[0], range[0], range[1], range[1]],
      fill: "toself",
      fillcolor: `${color}48`,
      line: { width: 0 },
    }));
    const rowNames = (rows ?? []).map((name, row) => ({
      mode: "text",
      x: [across[0]],
      y: [middles[row] + reach],
      text: [escaped(name)],
      textposition: "top right",
    }));
    const yaxis = { ...axisWith(upright, range), ...ticks, fixedrange: true, ...(!lines[0].name && { dtick: 1 }) };
    this.chart.title = title;
    this.chart.show({
      data: [...bands, ...this.#lines(points, middles), ...rowNames, ...this.#labels(across, range)],
      layout: { ...LAYOUT, xaxis: axisWith(axis.title, across), yaxis },
    });
    const kinds = new Map(this.#bands.map(({ label, color }) => [label, `${color}90`]));
    this.showLegend([...lines.flatMap(({ name, look }) => (name ? [[name, look.color, look.symbol]] : [])), ...kinds]);
    this.#showList();
    this.describe();
  }
}
