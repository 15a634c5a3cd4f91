// One parameter: where the candidates end, with each jump located and labelled.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";
import { escaped, number } from "../shared/words.js";
import { guide } from "../stage/paths.js";
import { boxAt, isFree, LABEL_FONT, sizeOf } from "./labels.js";
import { axisWith, Outcomes } from "./outcomes.js";
import { onlyRefusal, Parts } from "./parts.js";

// Until the jumps are located, a step this large is taken for one.
const SUSPECT_STEP = 0.08;
// Labels keep to this share of the height, from the top, where the lines leave room.
const LABEL_ROOM = 0.22;
// In the plane each coordinate has a row of the chart. The rows' middles are this many half-heights apart.
const ROW_SPACING = 2.7;

/**
 * @typedef {import("./outcomes.js").Cell} Cell
 * @typedef {{from: number, to: number, label: string, color: string}} Band See `bands` in cvdash/charts/outcomes.py.
 * @typedef {{x: number, heights: (number | null)[] | null, broken: boolean}} Point `broken` if no line may lead to it.
 * @typedef {{value: number, below: Cell, above: Cell, sensitivity: string, warning: string, summary: unknown}} Jump
 * @typedef {Jump & {label: string, short: string, side: "above" | "below" | "at", line: string}} Threshold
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

/** @type {(points: Point[]) => number[]} One who is not running has none. */
const allHeights = (points) => points.flatMap((point) => point.heights ?? []).filter((height) => height !== null);

/**
 * The upright axis for positions on the line, with room at the top for the thresholds' labels.
 * @param {Point[]} points
 */
function oneRow(points) {
  const heights = allHeights(points);
  const [low, high] = heights.length ? [Math.min(...heights), Math.max(...heights)] : [-1, 1];
  const room = Math.max(high - low, 0.2);
  return { range: [low - 0.25 * room, high + 0.3 * room], middles: [0], ticks: {} };
}

/**
 * The same for the plane: the first coordinate above the second, both about 0 and on one scale.
 * @param {Point[]} points
 */
function twoRows(points) {
  const farthest = Math.max(0.1, ...allHeights(points).map(Math.abs));
  const reach = Math.ceil(farthest * 10) / 10;
  const [middles, marked] = [
    [ROW_SPACING * reach, 0],
    [-reach, 0, reach],
  ];
  const tickvals = middles.flatMap((middle) => marked.map((value) => middle + value));
  const ticktext = middles.flatMap(() => marked.map((value) => number("edge", value)));
  return { range: [-1.55 * reach, (ROW_SPACING + 2.6) * reach], middles, ticks: { tickvals, ticktext }, reach };
}

/** @param {Jump} jump */
const importance = ({ below, above }) => Number(below.grouping[0] !== above.grouping[0]);

export class Diagram extends Outcomes {
  /** @type {Band[]} */
  #bands = [];
  /** @type {{parts: Parts, found: Jump[], unlocated: string[]} | null} */
  #search = null;
  /** @type {Threshold[]} */
  #thresholds = [];
  /** Whether those are all that there are. */
  #complete = false;
  #otherwise = "";
  /** @type {{lines: object[], rowNames: {x: number, y: number, name: string}[], data: object[]}} */
  #drawn = { lines: [], rowNames: [], data: [] };
  /** It stands after the chart, which on a phone stays in view without it. */
  #list = this.chart.element.insertAdjacentElement("afterend", el("ul", { class: "jumps" }));

  /** @param {{axes?: unknown, bands: Band[]}} chunk */
  take({ axes, bands }) {
    if (axes) [this.#bands, this.#search, this.#thresholds, this.#complete] = [[], null, [], false];
    if (bands.length) this.#bands = overlaid(this.#bands, bands);
  }

  /**
   * @param {import("./outcomes.js").Question} question
   * @param {AbortSignal} signal
   */
  async finish(question, signal) {
    this.#search ??= { parts: new Parts("/ui/jumps", question), found: [], unlocated: [] };
    const { parts, found, unlocated } = this.#search;
    const refusals = await parts.fetch(signal, (part) => {
      found.push(...part.jumps);
      if (part.unlocated) unlocated.push(part.unlocated);
      this.take(part);
      this.progress.value = parts.progress;
    });
    found.sort((one, other) => one.value - other.value);
    const body = { ...question, jumps: found.map((each) => each.summary) };
    const words = await postForJson("/ui/thresholds", body, signal).catch(onlyRefusal);
    signal.throwIfAborted();
    if (words instanceof Refusal) return [...refusals, words];
    this.#thresholds = found.map((jump, k) => ({ ...jump, ...words.thresholds[k] }));
    this.#complete = !refusals.length && !unlocated.length;
    this.#otherwise = words.otherwise;
    return refusals;
  }

  /** @returns {Point[]} the cells and both sides of each jump, in order */
  #points() {
    const sampled = this.axes[0].values.flatMap((x, k) =>
      this.cells[k] ? { x, cell: this.cells[k], jump: false } : [],
    );
    const sides = this.#thresholds.flatMap(({ value, below, above }) => [
      { x: value, cell: below, jump: false },
      { x: value, cell: above, jump: true },
    ]);
    // Changes in the number of camps are never located.
    const located = this.#complete && this.about.lines[0].name;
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
        const heightOf = (/** @type {Point} */ { heights }) => {
          const height = heights?.[index * middles.length + row];
          return height == null ? null : middle + height;
        };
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
   * Words that hold on one side of a jump stand on that side, and stop short of the next jump. Otherwise there is only
   * the value. Where jumps crowd, those that change the kind of ending are labelled first.
   * @param {import("./labels.js").Box[]} taken
   */
  #labels(taken) {
    const { frame } = this.chart;
    const edges = [frame.left, ...this.#thresholds.map(({ value }) => frame.x(value)), frame.right];
    const ranked = this.#thresholds.map((jump, k) => ({ ...jump, k })).sort((a, b) => importance(b) - importance(a));
    return ranked.flatMap(({ value, label, short, side, k }) => {
      /** @type {("left" | "right")[]} */
      const sides = side === "below" ? ["left", "right"] : ["right", "left"];
      const between = { ...frame, left: edges[k], right: edges[k + 2] };
      const ways = [
        ...sides.slice(0, side === "at" ? 2 : 1).map((towards) => ({ text: label, towards, within: between })),
        ...[between, frame].flatMap((within) => sides.map((towards) => ({ text: short, towards, within }))),
      ];
      for (const { text, towards, within } of ways) {
        const size = sizeOf(text);
        for (let row = 0; row < Math.max((LABEL_ROOM * (frame.bottom - frame.top)) / size[1] - 0.5, 1); row++) {
          const top = frame.top + size[1] * (row + 0.7) + row;
          const box = boxAt(frame.x(value), top, size, towards);
          if (!isFree(box, within, taken)) continue;
          taken.push(box);
          const place = { x: [value], y: [frame.y.invert(top)], textposition: `middle ${towards}` };
          return { mode: "text", text: [escaped(text)], textfont: LABEL_FONT, ...place };
        }
      }
      return [];
    });
  }

  /** The words lie with the lines, which the chart paints just after it has moved its axes. */
  annotate() {
    const [{ frame }, { lines, rowNames, data }] = [this.chart, this.#drawn];
    if (!frame) return;
    const taken = rowNames.map(({ x, y, name }) => {
      const size = sizeOf(name);
      return boxAt(frame.x(x), frame.y(y) - size[1] / 2, size, "right");
    });
    data.splice(0, Infinity, ...lines, ...this.#labels(taken));
    super.annotate();
  }

  #showList() {
    const said = this.#thresholds.map(({ line, warning, sensitivity }) =>
      el("li", {}, el("b", {}, line), warning ? ` ${warning} ` : " ", el("span", { class: "help" }, sensitivity)),
    );
    const notes = this.#complete && !said.length ? [this.#otherwise] : (this.#search?.unlocated ?? []);
    this.#list.replaceChildren(...notes.map((note) => el("li", { class: "help" }, note)), ...said);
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
    const rowNames = (rows ?? []).map((name, row) => ({ x: across[0], y: middles[row] + reach, name }));
    const names = rowNames.map(({ x, y, name }) => ({
      mode: "text",
      x: [x],
      y: [y],
      text: [escaped(name)],
      textposition: "top right",
    }));
    const guides = this.#thresholds.map(({ value }) => guide(value, range));
    const yaxis = { ...axisWith(upright, range), ...ticks, fixedrange: true, ...(!lines[0].name && { dtick: 1 }) };
    this.chart.title = title;
    this.#drawn = { lines: [...bands, ...this.#lines(points, middles), ...guides, ...names], rowNames, data: [] };
    this.#drawn.data.push(...this.#drawn.lines);
    this.annotate();
    this.chart.show({ data: this.#drawn.data, layout: { ...LAYOUT, xaxis: axisWith(axis.title, across), yaxis } });
    const kinds = new Map(this.#bands.map(({ label, color }) => [label, `${color}90`]));
    this.showLegend([...lines.flatMap(({ name, look }) => (name ? [[name, look.color, look.symbol]] : [])), ...kinds]);
    this.#showList();
    this.describe();
  }
}
