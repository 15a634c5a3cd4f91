// @ts-nocheck
// Pointing at a map, with a mouse, a finger or the arrow keys.

import { COLORS } from "../shared/declared.js";
import { upright } from "../stage/history.js";
import { look } from "../shared/theme.js";

const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const LONG_MOVE = 8;

const nearest = (values, wanted) =>
  values.reduce((best, value, index) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? index : best), 0);

export class Cursor {
  /** The values of the scenario in the sidebar, by path. */
  current = {};
  #pointed = null;

  /** Both callbacks get the changes that lead to the point. */
  constructor(map, { onPoint, onOpen }) {
    Object.assign(this, { map, onPoint });
    const { area } = map.chart;
    let finger = false;
    const point = (event) => {
      const place = this.#under(event);
      if (place) this.#point(place);
      return place;
    };
    area.addEventListener("pointerdown", (event) => (finger = event.pointerType === "touch"));
    area.addEventListener("pointermove", point);
    // A finger cannot hover, so its tap previews, and the preview has the way to Explore.
    area.addEventListener("click", (event) => point(event) && !finger && onOpen(this.#pointed));
    area.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && this.#pointed) onOpen(this.#pointed);
      if (!(event.key in MOVES) || !map.axes.length) return;
      event.preventDefault();
      const stride = event.shiftKey ? LONG_MOVE : 1;
      const from = { ...this.current, ...this.#pointed };
      const moved = ({ path, values }, k) => nearest(values, from[path]) + stride * MOVES[event.key][k];
      this.#point(map.axes.map((axis, k) => Math.min(Math.max(moved(axis, k), 0), axis.values.length - 1)));
    });
    area.tabIndex = 0;
    area.setAttribute("role", "application");
    area.setAttribute("aria-label", "The map. Arrow keys preview a run, and Enter opens it in Explore.");
  }

  #under({ clientX, clientY }) {
    const { chart, axes } = this.map;
    const [box, { frame }] = [chart.area.getBoundingClientRect(), chart];
    const [left, top] = [clientX - box.left, clientY - box.top];
    if (!frame || left < frame.left || left > frame.right || top < frame.top || top > frame.bottom) return null;
    return axes.map(({ values }, k) => nearest(values, [frame.x.invert(left), frame.y.invert(top)][k]));
  }

  #point(place) {
    const changes = Object.fromEntries(this.map.axes.map(({ path, values }, k) => [path, values[place[k]]]));
    if (JSON.stringify(changes) === JSON.stringify(this.#pointed)) return;
    this.#pointed = changes;
    this.draw();
    this.onPoint(changes);
  }

  /** Marks the scenario, and forgets what was pointed at. */
  rest(current) {
    [this.current, this.#pointed] = [current, null];
    this.draw();
  }

  draw() {
    const { chart, axes } = this.map;
    if (!chart.frame) return;
    const { x, y } = chart.frame;
    const marks = [];
    const at = (values) => axes.map(({ path }) => values?.[path]);
    const [pointed, current] = [at(this.#pointed), at(this.current)];
    if (!pointed.includes(undefined)) {
      const line = { color: COLORS.ink, width: 1 };
      marks.push(upright(pointed[0], y.range, line, { opacity: 0.6 }));
      if (axes[1]) marks.push({ mode: "lines", x: x.range, y: [pointed[1], pointed[1]], line, opacity: 0.6 });
    }
    if (current.every((value) => value != null)) {
      const side = current[0] > (x.range[0] + x.range[1]) / 2 ? "left" : "right";
      const marker = {
        symbol: axes[1] ? "circle" : "triangle-up",
        color: COLORS.ink,
        size: 12,
        line: { color: look.card, width: 2 },
      };
      const height = current[1] ?? y.invert(chart.frame.bottom - 9 * look.scale);
      marks.push({
        mode: "markers+text",
        x: [current[0]],
        y: [height],
        marker,
        text: ["your scenario"],
        textposition: `middle ${side}`,
      });
    }
    chart.move(marks);
  }
}
