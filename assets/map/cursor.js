// Pointing at a map, with a mouse, a finger or the arrow keys.

import { COLORS } from "../shared/declared.js";
import { listen } from "../shared/dom.js";
import { look } from "../shared/theme.js";
import { upright } from "../stage/paths.js";
import { boxAt, sizeOf } from "./labels.js";

/** @type {Record<string, number[]>} */
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const LONG_MOVE = 8;
const MARKER_PIXELS = 12;

/** @typedef {Record<string, number>} Values By path. */

/** @type {(values: number[], wanted: number) => number} The index of the nearest. */
const nearest = (values, wanted) =>
  values.reduce((best, value, index) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? index : best), 0);

export class Cursor {
  /** @type {Values} The scenario in the sidebar. */
  #current = {};
  /** @type {Values | null} */
  #pointed = null;
  #map;
  #onPoint;

  /**
   * @param {import("./outcomes.js").Outcomes} map
   * @param {{onPoint: (changes: Values, inWords: string) => void, onOpen: () => void}} listeners
   */
  constructor(map, { onPoint, onOpen }) {
    this.#map = map;
    this.#onPoint = onPoint;
    map.marks = () => this.#marks();
    const { area } = map.chart;
    let finger = false;
    const point = (/** @type {MouseEvent} */ event) => {
      const place = this.#under(event);
      if (place) this.#point(place);
      return place;
    };
    listen(area, "pointerdown", (event) => (finger = event.pointerType === "touch"));
    listen(area, "pointermove", point);
    // A finger cannot hover, so its tap previews, and the preview has the way to Explore.
    listen(area, "click", (event) => point(event) && !finger && onOpen());
    listen(area, "keydown", (event) => {
      if (event.key === "Enter" && this.#pointed) onOpen();
      if (!(event.key in MOVES) || !map.axes.length) return;
      event.preventDefault();
      const [stride, from] = [event.shiftKey ? LONG_MOVE : 1, { ...this.#current, ...this.#pointed }];
      const moved = map.axes.map(({ path, values }, k) => {
        const index = nearest(values, from[path]) + stride * MOVES[event.key][k];
        return Math.min(Math.max(index, 0), values.length - 1);
      });
      this.#point(moved);
    });
    area.tabIndex = 0;
    area.setAttribute("role", "application");
    area.setAttribute("aria-label", map.words.keys);
  }

  /** @param {MouseEvent} event */
  #under({ clientX, clientY }) {
    const { chart, axes } = this.#map;
    const [box, { frame }] = [chart.area.getBoundingClientRect(), chart];
    const [left, top] = [clientX - box.left, clientY - box.top];
    if (!frame || left < frame.left || left > frame.right || top < frame.top || top > frame.bottom) return null;
    return axes.map(({ values }, k) => nearest(values, [frame.x.invert(left), frame.y.invert(top)][k]));
  }

  /** @param {number[]} place an index along each axis */
  #point(place) {
    const { axes } = this.#map;
    const changes = Object.fromEntries(axes.map(({ path, values }, k) => [path, values[place[k]]]));
    if (JSON.stringify(changes) === JSON.stringify(this.#pointed)) return;
    this.#pointed = changes;
    this.#map.annotate();
    this.#onPoint(changes, axes.map(({ name, texts }, k) => `${name} ${texts[place[k]]}`).join(", "));
  }

  /**
   * Marks the scenario, and forgets what was pointed at.
   * @param {Values} current
   */
  rest(current) {
    [this.#current, this.#pointed] = [current, null];
    this.#map.annotate();
  }

  #marks() {
    const { chart, axes, words } = this.#map;
    const { x, y } = chart.frame;
    const marks = [];
    const taken = [];
    const [pointed, current] = [this.#pointed, this.#current].map((values) => axes.map(({ path }) => values?.[path]));
    if (!pointed.includes(undefined)) {
      const line = { color: COLORS.ink, width: 1 };
      marks.push(upright(pointed[0], y.range, line, { opacity: 0.6 }));
      if (axes[1]) marks.push({ mode: "lines", x: x.range, y: [pointed[1], pointed[1]], line, opacity: 0.6 });
    }
    if (current.every((value) => value != null)) {
      const side = Number(current[0]) > (x.range[0] + x.range[1]) / 2 ? "left" : "right";
      const place = [Number(current[0]), current[1] ?? y.invert(chart.frame.bottom - 9 * look.scale)];
      const [[width, height], marker] = [sizeOf(words.marker), MARKER_PIXELS * look.scale];
      const from = x(place[0]) + (side === "left" ? marker : -marker);
      taken.push(boxAt(from, y(place[1]), [width + 1.5 * marker, height], side));
      const symbol = axes[1] ? "circle" : "triangle-up";
      marks.push({
        mode: "markers+text",
        x: [place[0]],
        y: [place[1]],
        marker: { symbol, color: COLORS.ink, size: MARKER_PIXELS, line: { color: look.card, width: 2 } },
        text: [words.marker],
        textposition: `middle ${side}`,
      });
    }
    return { traces: marks, taken };
  }
}
