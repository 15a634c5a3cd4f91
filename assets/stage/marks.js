// What happens during a run, as labelled marks on a chart's time axis. They can be dragged, edited and removed.

import { labelBox } from "../chart/painter.js";
import { el, iconButton, listen, setAttribute, setText } from "../shared/dom.js";
import { look } from "../shared/theme.js";
import { escaped, fieldAt, inPlane, say } from "../shared/words.js";
import { shortened } from "./moment.js";

const LANE_PIXELS = 19;
const MARKER = { symbol: "triangle-up", size: 11 };
const FONT = { size: 12, weight: 600 };
const LETTER_PIXELS = 6.8;
const LONGEST_LABEL = 36;
/** A pointer must move this far for a drag. Otherwise it is a click. */
const DRAG_PIXELS = 4;
/** @type {Record<string, number>} In steps of the time's slider. */
const KEYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
const STEPS_WITH_SHIFT = 10;

/** @typedef {{time: number, path: string, label: string, removal: any, color: string}} Mark See cvdash/charts/timeline.py. */
/** @typedef {{element: HTMLElement, slider: HTMLElement, remove: HTMLElement, mark: Mark, time: number}} Handle */

export class Marks {
  /** @type {Map<string, Handle>} */
  #handles = new Map();
  /** @type {{mark: Mark, label: string, pole: any, flag: any}[]} */
  #drawn = [];
  /** @type {any} */
  #view;

  /**
   * @param {any} chart
   * @param {import("../simulation/client.js").SimulationClient | false} [simulation] without it, they cannot be changed
   */
  constructor(chart, simulation) {
    this.chart = chart;
    this.simulation = simulation;
    if (!simulation) return;
    // The controls of a mark explain a refusal too, but they may be folded away.
    const problem = chart.area.appendChild(el("p", { class: "mark-problem notice", role: "alert" }));
    simulation.onView(() => setText(problem, ""), chart.signal);
    simulation.onRefusal(({ shown }) => {
      const handles = [...this.#handles.values()];
      setText(problem, handles.some(({ element }) => element.matches(":hover, :focus-within")) ? shown : "");
      for (const handle of handles) handle.time = handle.mark.time;
    }, chart.signal);
  }

  /**
   * @param {View} view
   * @param {number[]} range of the upright axis
   * @returns {object[][]} the lines, and the labelled markers, which `place` arranges once the chart has a size
   */
  show(view, range) {
    this.#view = view;
    this.#drawn = view.marks.map((/** @type {Mark} */ mark) => {
      // One that never happens waits at the end, hollow, where it can be dragged back.
      const [time, late] = [Math.min(mark.time, view.final.time), mark.time >= view.final.time];
      const marker = { ...MARKER, color: mark.color, ...(late && { symbol: `${MARKER.symbol}-open` }) };
      const line = { color: mark.color, width: 1, dash: "2px,4px" };
      const label = late ? say("never", { label: mark.label }) : mark.label;
      return {
        mark,
        label,
        pole: { mode: "lines", x: [time, time], y: range, line },
        flag: { mode: "markers+text", x: [time], y: [range[0]], text: [""], marker, textfont: FONT },
      };
    });
    if (this.simulation) this.#showHandles(view);
    this.place();
    return [this.#drawn.map(({ pole }) => pole), this.#drawn.map(({ flag }) => flag)];
  }

  /** Each mark takes the lowest row in which its label is clear of the others. */
  place() {
    const { frame } = this.chart;
    if (!frame) return;
    const lane = LANE_PIXELS * look.scale;
    // In the plane, the chart is low, and has one row for the marks under its paths.
    const rows = inPlane(this.#view) ? 1 : Math.max(Math.floor((frame.bottom - frame.top) / lane / 1.6), 2);
    const ends = Array.from({ length: rows }, () => 0);
    for (const [index, { mark, flag, label }] of this.#drawn.entries()) {
      const x = frame.x(flag.x[0]);
      const next = rows === 1 && this.#drawn[index + 1];
      const limit = next ? frame.x(next.flag.x[0]) - lane / 2 : frame.right;
      const room = Math.max(limit - x, x - Math.min(...ends)) - lane;
      const text = escaped(shortened(label, Math.min(room / (LETTER_PIXELS * look.scale), LONGEST_LABEL)));
      const { width } = labelBox(frame, x, 0, text, "middle right", flag);
      const fits = x + width + lane < limit;
      const [left, right] = fits ? [x - lane / 2, x + width + lane] : [x - width - lane, x + lane / 2];
      const free = ends.findIndex((end) => end <= left);
      // A label that has no room is not drawn, and then the handle covers only the marker.
      const [from, to] = free < 0 ? [x - lane / 2, x + lane / 2] : [left, right];
      flag.text = [free < 0 ? "" : text];
      const row = free < 0 ? ends.indexOf(Math.min(...ends)) : free;
      ends[row] = to;
      const y = frame.bottom - lane * (row + 0.5);
      Object.assign(flag, { y: [frame.y.invert(y)], textposition: `middle ${fits ? "right" : "left"}` });
      const element = this.#handles.get(mark.path)?.element;
      if (!element) continue;
      element.hidden = x < frame.left - 1 || x > frame.right + 1;
      element.classList.toggle("leftward", !fits);
      Object.assign(element.style, { translate: `${from}px ${y}px`, width: `${to - from}px` });
    }
  }

  /** @param {View} view */
  #showHandles(view) {
    for (const [path, { element }] of this.#handles) {
      if (view.marks.some((/** @type {Mark} */ mark) => mark.path === path)) continue;
      this.#handles.delete(path);
      const focused = element.contains(document.activeElement);
      element.remove();
      if (focused) ([...this.#handles.values()].at(-1)?.slider ?? this.chart.asTable).focus({ preventScroll: true });
    }
    for (const mark of /** @type {Mark[]} */ (view.marks)) {
      const handle = this.#handles.get(mark.path) ?? this.#add(mark);
      handle.mark = mark;
      // Keys can be pressed faster than they are answered.
      if (!(this.simulation && this.simulation.awaits(mark.path))) handle.time = mark.time;
      const [{ label, time }, { slider, remove }] = [mark, handle];
      const spoken = { label, valuenow: time, valuemax: Math.max(view.scenario.duration, time) };
      for (const [name, value] of Object.entries(spoken)) setAttribute(slider, `aria-${name}`, value);
      setAttribute(slider, "aria-valuetext", say("time_is", { time }));
      setAttribute(slider, "title", say("mark_hint", { label, time }));
      for (const name of ["aria-label", "title"]) setAttribute(remove, name, say("remove_mark", { label }));
    }
  }

  /** @param {Mark} mark */
  #add(mark) {
    const simulation = /** @type {import("../simulation/client.js").SimulationClient} */ (this.simulation);
    const { path } = mark;
    const slider = el("div", { role: "slider", tabindex: 0, "aria-valuemin": 0, "data-moves": path });
    function remove() {
      const { removal } = handle.mark;
      const list = path.split(".")[0];
      // A second press before the answer would remove whatever moves up into this place.
      if (!removal.remove) simulation.change(removal.changes);
      else if (!simulation.awaits(list)) simulation.edit(list, removal, { wholeRun: true });
    }
    const cross = iconButton("close", "", remove);
    /** @type {Handle} */
    const handle = { element: el("div", { class: "mark" }, slider, cross), slider, remove: cross, mark, time: 0 };
    const step = () => fieldAt(path, this.#view).slider[2];

    /** @param {number} wanted */
    const move = (wanted) => {
      // At 0 an entry would be no entry, and its mark would vanish under the pointer.
      const within = Math.min(Math.max(wanted, step()), this.#view.scenario.duration);
      const time = Number((Math.round(within / step()) * step()).toPrecision(12));
      if (time !== handle.time) simulation.change({ [path]: (handle.time = time) });
    };
    listen(slider, "pointerdown", (down) => {
      slider.setPointerCapture(down.pointerId);
      const [lifted, scale] = [new AbortController(), this.chart.frame.x];
      const offset = down.clientX - scale(Math.min(handle.time, this.#view.final.time));
      let dragged = false;
      /** @param {PointerEvent} event */
      const drag = ({ clientX }) => {
        if (!dragged && Math.abs(clientX - down.clientX) < DRAG_PIXELS) return;
        if (!dragged) simulation.hold();
        dragged = true;
        move(scale.invert(clientX - offset));
      };
      listen(slider, "pointermove", drag, lifted.signal);
      listen(slider, "click", () => dragged || simulation.choose(path), lifted.signal);
      listen(slider, "lostpointercapture", () => setTimeout(() => lifted.abort()), lifted.signal);
    });
    listen(slider, "keydown", (event) => {
      const by = KEYS[event.key] * step() * (event.shiftKey ? STEPS_WITH_SHIFT : 1);
      if (by) move(handle.time + by);
      else if (["Delete", "Backspace"].includes(event.key)) remove();
      else if (event.key === "Enter") simulation.choose(path);
      else return;
      event.preventDefault();
    });
    this.chart.area.append(handle.element);
    this.#handles.set(path, handle);
    return handle;
  }
}
