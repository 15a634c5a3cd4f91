// @ts-nocheck
// One parameter: where the candidates end, with each jump located and labelled.

import { COLORS, LAYOUT, LOOKS } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { distinct } from "../page/interim.js";
import { guide } from "../stage/history.js";
import { namesIn } from "../stage/moment.js";
import { look } from "../shared/theme.js";
import { brief } from "../page/interim.js";
import { escaped, nameOf, symbolOf } from "../shared/words.js";
import { eachPart, Outcomes } from "./outcomes.js";

// Until the jumps are located, a step this large is taken for one.
const SUSPECT_STEP = 0.08;
const LABELLED_JUMPS = 4;
const PIXELS_A_LETTER = 7.5;
const LANE_PIXELS = 19;

const valuesOf = (cell) => (cell.positions?.length === 0 ? [cell.clusters] : cell.positions);

function rangeOf(points) {
  const values = points.flatMap(({ cell }) => valuesOf(cell) ?? []);
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [-1, 1];
  const room = Math.max(high - low, 0.2);
  return [low - 0.12 * room, high + 0.3 * room];
}

export class Diagram extends Outcomes {
  /** Null until they are all located. */
  #jumps = null;

  constructor(host, options) {
    super(host, options);
    this.list = el("ul", { class: "jumps" });
    this.chart.element.append(this.list);
  }

  begin() {
    this.#jumps = null;
  }

  async finish(body, signal) {
    const found = [];
    await eachPart("/ui/jumps", body, signal, ({ jumps }, done) => {
      found.push(...jumps);
      this.progress.value = done;
    });
    this.#jumps = found.sort((one, other) => one.value - other.value);
  }

  /** The points in order, each marked if no line may join it to the one before. */
  #points() {
    const points = this.axes[0].values.map((x, index) => ({ x, cell: this.cells[index] })).filter(({ cell }) => cell);
    const sides = (this.#jumps ?? []).flatMap(({ value, below, above }) => [
      { x: value, cell: below },
      { x: value, cell: above, broken: true },
    ]);
    return [...points, ...sides]
      .sort((one, other) => one.x - other.x)
      .map((point, k, all) => {
        const [before, here] = [all[k - 1] && valuesOf(all[k - 1].cell), valuesOf(point.cell)];
        const located = this.#jumps && point.cell.positions?.length;
        const suspect = !located && here?.some((value, index) => Math.abs(value - before?.[index]) > SUSPECT_STEP);
        return { ...point, broken: point.broken || suspect || !before || !here };
      });
  }

  #bands(points, kinds, [low, high]) {
    const starts = points.flatMap(({ x, cell }, k) =>
      cell.grouping === points[k - 1]?.cell.grouping
        ? []
        : { from: (x + (points[k - 1]?.x ?? x)) / 2, color: kinds.get(cell.grouping) },
    );
    return starts.map(({ from, color }, k) => {
      const to = starts[k + 1]?.from ?? points.at(-1).x;
      return {
        mode: "lines",
        x: [from, to, to, from],
        y: [low, low, high, high],
        fill: "toself",
        fillcolor: `${color}48`,
        line: { width: 0 },
      };
    });
  }

  #lines(points, looks) {
    return looks.flatMap((style, index) => {
      const x = points.flatMap((point) => (point.broken ? [point.x, point.x] : point.x));
      const y = points.flatMap(({ cell, broken }) => [...(broken ? [null] : []), valuesOf(cell)?.[index] ?? null]);
      // A point with a break on each side has no line to show it, and the ends at a jump deserve a mark.
      const ends = points.filter(
        (point, k) => valuesOf(point.cell) && (point.broken || (points[k + 1]?.broken ?? true)),
      );
      const marker = { symbol: style.symbol, color: style.color, size: 10 - Math.min(index, 1) * 3 };
      return [
        { mode: "lines", x, y, line: { ...style, width: 3 } },
        { mode: "markers", x: ends.map((end) => end.x), y: ends.map((end) => valuesOf(end.cell)[index]), marker },
      ];
    });
  }

  #labels([from, to], [low, high]) {
    const { path } = this.axes[0];
    const { l, r, t, b } = LAYOUT.margin;
    const width = this.chart.area.clientWidth / look.scale - l - r;
    const lane = LANE_PIXELS / (this.chart.area.clientHeight / look.scale - t - b);
    return (this.#jumps ?? []).flatMap(({ value, words }, k, all) => {
      const line = guide(value, [low, high]);
      if (all.length > LABELLED_JUMPS) return line;
      const along = (value - from) / (to - from);
      const fits = words.length * PIXELS_A_LETTER < Math.max(along, 1 - along) * width;
      const text = escaped(fits ? words : [symbolOf(path, this.view), brief(value)].filter(Boolean).join(" = "));
      const y = high - (high - low) * lane * (k + 0.7);
      const place = { x: [value], y: [y], textposition: along > 0.55 ? "middle left" : "middle right" };
      return [line, { mode: "text", text: [text], textfont: { size: 13, weight: 600 }, ...place }];
    });
  }

  draw() {
    const [[axis], names, points] = [this.axes, namesIn(this.view), this.#points()];
    const [across, up] = [[axis.values[0], axis.values.at(-1)], rangeOf(points)];
    const looks = names.length ? LOOKS.slice(0, names.length) : [{ ...LOOKS[0], color: COLORS.voters }];
    const title = { ...LAYOUT.yaxis.title, text: names.length ? "Final position" : "Camps at the end" };
    this.chart.title = `${names.length ? "Where the candidates end" : "How many camps form"}, by ${nameOf(axis.path, this.view)}`;
    const kinds = distinct(points.map(({ cell }) => [cell.grouping, cell.color]));
    this.chart.show({
      data: [...this.#bands(points, kinds, up), ...this.#lines(points, looks), ...this.#labels(across, up)],
      layout: {
        ...LAYOUT,
        xaxis: this.axisFor(axis, across),
        yaxis: { ...LAYOUT.yaxis, title, range: up, fixedrange: true, ...(!names.length && { dtick: 1 }) },
      },
    });
    this.showLegend([
      ...names.map((name, index) => [name, LOOKS[index].color, LOOKS[index].symbol]),
      ...[...kinds].map(([label, color]) => [label, `${color}90`]),
    ]);
    const said = (this.#jumps ?? []).map(({ words, sensitivity }) =>
      el("li", {}, el("b", {}, `Threshold: ${words}.`), " ", el("span", { class: "help" }, sensitivity)),
    );
    const none = this.#jumps && names.length ? "No jump in this range." : "";
    this.list.replaceChildren(...(said.length ? said : [el("li", { class: "help" }, none)]));
    this.list.tabIndex = said.length ? 0 : -1;
    this.chart.describe(`${this.chart.title}. Endings: ${[...kinds.keys()].join("; ")}.`);
  }
}
