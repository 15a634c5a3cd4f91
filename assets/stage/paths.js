// @ts-nocheck
// The charts of the whole run, positions and shares, each with a playhead.

import { Chart } from "../chart/chart.js";
import { COLORS } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { look } from "../shared/theme.js";
import { escaped, number, say } from "../shared/words.js";
import { looksIn } from "../shared/symbols.js";
import { Marks } from "./marks.js";
import { fanKey, fanTraces } from "./fan.js";
import { LONGEST_NAME, momentOf, namesIn, shortened } from "./moment.js";

const TABLE_ROWS = 20;
const MOST_TAGS = 4;
const GHOST_OPACITY = 0.35;

/** How a pinned run's voters are outlined, and what an exported image says of that. */
export const GHOST_LINE = { color: COLORS.ink, width: 1.5, dash: "4px,3px" };
export const GHOST_KEY = { name: say("ghost"), mode: "lines", line: GHOST_LINE, opacity: 0.38 };

export const dot = ({ symbol, color }, x, y, size) => ({
  mode: "markers",
  x: [x],
  y: [y],
  marker: { symbol, color, size, line: { color: look.card, width: 1 } },
});

export const upright = (x, [low, high], line, more) => ({ mode: "lines", x: [x, x], y: [low, high], line, ...more });

/** A dotted line that marks a place on the horizontal axis. */
export const guide = (x, range) => upright(x, range, { color: COLORS.ink, width: 1, dash: "2px,4px" });

/** Each candidate's name, beside where their line begins; or on it, if beside it would be on a neighbour's. */
function nameTags(view, lines, [low, high]) {
  return namesIn(view).flatMap((name, index) => {
    const { x, y } = lines[index];
    if (!x.length) return [];
    const rises = y[Math.floor(y.length / 10)] > y[0];
    const isNear = (other, k) => k !== index && other.x[0] === x[0] && Math.abs(other.y[0] - y[0]) < (high - low) / 5;
    const side = lines.some(isNear) ? "middle" : rises ? "bottom" : "top";
    const label = { text: [escaped(shortened(name, LONGEST_NAME))], textfont: { weight: 600 } };
    return { mode: "text", x: [x[0]], y: [y[0]], textposition: `${side} right`, ...label };
  });
}

/** For a table: each candidate's value, or that they are not running. */
const ofEach = ({ running }, kind, values) =>
  Array.from(values, (value, index) => (running[index] ? number(kind, value) : say("not_running")));

class History {
  /** A chart that is `marked` shows what happens during the run, and with `drags` lets that be changed. */
  constructor(host, { marked, drags, ...options }) {
    const onFrame = () => this.changes?.place();
    this.chart = new Chart(host, { ...options, onFrame, spreadLabels: true, rows: () => this.#rows() });
    this.changes = marked && new Marks(this.chart, drags);
    this.element = this.chart.element;
  }

  #rows() {
    const moments = Array.from({ length: TABLE_ROWS + 1 }, (_, k) =>
      momentOf(this.view, (k * this.view.final.time) / TABLE_ROWS),
    );
    return [
      [say("time"), ...this.columns()],
      ...moments.map((moment) => [number("time", moment.time), ...this.cells(moment)]),
    ];
  }

  /** `marks` are times to draw a line at. The time axis is `duration` long, which may be a pinned run's length. */
  show({ view, ghost, marks, duration, fan }) {
    const scene = { view, ghost, marks, duration, fan };
    if (Object.keys(scene).every((name) => scene[name] === this[name])) return;
    Object.assign(this, scene);
    const { data, layout: own } = view[this.figure];
    const longer = duration > view.final.time;
    const layout = longer ? { ...own, xaxis: { ...own.xaxis, range: [0, duration] } } : own;
    const isLine = (trace) => trace.meta === "candidate";
    const behind = (ghost?.[this.figure].data ?? []).filter(isLine).map((trace) => ({
      ...trace,
      name: say("pinned", { name: trace.name }),
      line: { ...trace.line, width: 4.5 },
      opacity: GHOST_OPACITY,
    }));
    const lines = data.filter(isLine);
    // The later candidates' dashes are sparse, and need a thread to be followed by.
    const threads = lines
      .slice(2)
      .map(({ x, y, line }) => ({ mode: "lines", x, y, line: { color: line.color, width: 1 } }));
    this.range = layout.yaxis.range;
    const tags = this.figure === "pathsFigure" && lines.length <= MOST_TAGS ? nameTags(view, lines, this.range) : [];
    const marked = (marks ?? []).map((time) => guide(time, this.range));
    const [poles, flags] = this.changes?.show(view, this.range) ?? [[], []];
    const polled = this.axis === undefined ? [] : fanTraces(fan, view, this.axis);
    // Earlier labels choose their places first, and a mark's must stay under its handle.
    const traces = [
      data[0],
      ...poles,
      ...polled,
      ...behind,
      ...threads,
      ...lines,
      ...flags,
      ...data.slice(1).filter((trace) => !isLine(trace)),
    ];
    this.chart.show({ data: [...traces, ...marked, ...tags], layout });
    const keyed = [...data.filter((trace) => trace.mode === "lines"), ...behind, ...fanKey(polled)];
    this.chart.key = keyed.map(({ name, line, opacity }) => ({ name, mode: "lines", line, opacity }));
    const [columns, cells] = [this.columns(), this.cells(momentOf(view, view.final.time))];
    const ending = columns.map((column, k) => `${column} ${cells[k]}`).join(", ");
    this.chart.describe(say("at_the_end", { title: this.chart.title, ending: ending || view.sentence[0] }));
  }

  tick(now, _ghost, time) {
    // Each is drawn larger for every later one that covers it.
    const values = [...this.valuesAt(now)];
    const near = (this.range[1] - this.range[0]) / 100;
    const covering = (index) => now.runners.filter((k) => k > index && Math.abs(values[k] - values[index]) < near);
    const dots = now.runners.map((index) =>
      dot(looksIn(now.view)[index], now.time, values[index], 10 + 7 * Math.min(covering(index).length, 2)),
    );
    this.chart.move([upright(time, this.range, { color: COLORS.ink, width: 1 }, { opacity: 0.55 }), ...dots]);
  }
}

export class Paths extends History {
  figure = "pathsFigure";
  valuesAt = (moment) => moment.positions;
  axis = 0;

  constructor(host, { drags, signal }) {
    super(host, { title: say("paths"), name: "paths", note: say("paths_note"), marked: true, drags, signal });
  }

  columns = () => namesIn(this.view);
  cells = (moment) => ofEach(moment, "position", moment.positions);
}

/** One coordinate of the candidates in the plane. */
class Coordinate extends History {
  constructor(host, axis, { drags, signal }) {
    super(host, { title: say("paths"), name: "paths", ...(axis === 0 && { marked: true, drags }), signal });
    Object.assign(this, { axis, figure: `${"xy"[axis]}Figure` });
  }

  show(scene) {
    this.chart.rename(say("issue_over_time", { issue: scene.view.issues[this.axis] }));
    super.show(scene);
  }

  columns = () => namesIn(this.view);
  valuesAt = (moment) => moment["xy"[this.axis]];
  cells = (moment) => ofEach(moment, "position", this.valuesAt(moment));
}

/** What takes the place of `Paths` in the plane. */
export class Coordinates {
  constructor(host, options) {
    this.element = host.appendChild(el("div", { class: "coordinates" }));
    this.each = [0, 1].map((axis) => new Coordinate(this.element, axis, options));
    this.charts = { "paths-x": this.each[0].chart, "paths-y": this.each[1].chart };
  }

  show(scene) {
    this.element.classList.toggle("marked", scene.view.marks.length > 0);
    this.each.forEach((coordinate) => coordinate.show(scene));
  }

  tick = (...moment) => this.each.forEach((coordinate) => coordinate.tick(...moment));
}

export class Shares extends History {
  figure = "sharesFigure";
  valuesAt = (moment) => moment.primaryShares ?? moment.shares;

  constructor(host, { signal }) {
    super(host, { title: say("shares"), name: "shares", signal });
  }

  show(scene) {
    const { primaryShares, time } = scene.view;
    const race = primaryShares?.length < time.length ? "shares_by_party" : "shares_in_parties";
    this.chart.rename(say(primaryShares ? race : "shares"));
    super.show(scene);
  }

  columns = () => [...namesIn(this.view), say("at_home")];
  cells = (moment) => [
    ...ofEach(moment, "share", this.valuesAt(moment)),
    moment.primaryShares ? "" : number("share", moment.atHome),
  ];
}
