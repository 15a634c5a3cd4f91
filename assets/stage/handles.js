// Handles on the electorate's chart, for dragging the candidates' starts, the media outlets and the plane's camps.
// A place is a list of coordinates: one on the line, and two in the plane.

import { el, listen } from "../shared/dom.js";
import { badge, looksIn } from "../shared/symbols.js";
import { fieldAt, inPlane, nameOf, say, withMinus } from "../shared/words.js";

const ON_THE_LINE = /^(candidates\.\d\.start|media\.\d\.position)$/;
const IN_THE_PLANE = /^(candidates\.\d\.start|media\.\d\.position|electorate\.camps\.\d\.center)$/;
/** @type {Record<string, [number, number]>} A key's axis, and its steps. On the line, both axes are the one. */
const KEYS = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  PageDown: [1, -10],
  PageUp: [1, 10],
};
const STEPS_WITH_SHIFT = 10;
/** @type {Record<string, string>} */
const INITIALS = { media: "outlet_initial", camps: "camp_initial" };
// Handles that are closer than this are stacked, so that each can be picked up.
const ROOM_PIXELS = 26;
const [WORD_PIXELS, WORD_HEIGHT_PIXELS] = [32, 14];
/** A pointer that goes down on a marker must move this far for it to be a drag. */
const DRAG_PIXELS = 4;

/**
 * @typedef {object} Handle
 * @property {HTMLElement} element
 * @property {HTMLElement} [grip] lies on a candidate's marker, so that dragging the marker moves the start too
 * @property {number[]} place
 * @property {{scales: any[], offsets: number[]} | null} held
 * @property {string} [look]
 */

export class Handles {
  /** @type {Map<string, Handle>} */
  #handles = new Map();

  /**
   * @param {any} chart
   * @param {import("../simulation/client.js").SimulationClient} simulation
   * @param {AbortSignal} signal
   */
  constructor(chart, simulation, signal) {
    this.chart = chart;
    this.simulation = simulation;
    const showAgain = () => simulation.view && this.#handles.size && this.show(simulation.view);
    simulation.onFrom(showAgain, signal);
    simulation.onRefusal(showAgain, signal);
  }

  /** @param {View} view */
  show(view) {
    const paths = Object.keys(view.values).filter((path) => (inPlane(view) ? IN_THE_PLANE : ON_THE_LINE).test(path));
    for (const [path, { element, grip }] of this.#handles) {
      if (paths.includes(path)) continue;
      element.remove();
      grip?.remove();
      this.#handles.delete(path);
    }
    for (const path of paths) {
      const handle = this.#handles.get(path) ?? this.#add(path, inPlane(view));
      // Keys can be pressed faster than they are answered.
      if (!handle.held && !(handle.place.length && this.simulation.awaits(path)))
        handle.place = [this.simulation.valueAt(path)].flat();
      const [index, name] = [Number(path.split(".").at(-2)), nameOf(path, view)];
      handle.element.title = say("drag", { name });
      if (handle.grip) handle.grip.title = handle.element.title;
      handle.element.setAttribute("aria-label", say("on_the_chart", { name }));
      if (path.startsWith("candidates") && handle.look !== JSON.stringify(view.looks[index])) {
        handle.look = JSON.stringify(view.looks[index]);
        handle.element.replaceChildren(badge(looksIn(view)[index]));
      }
    }
    this.place();
  }

  place() {
    const { frame } = this.chart;
    if (!frame) return;
    /** @type {number[][]} */
    const placed = [];
    const places = [...this.#handles.values()].map(({ place }) => place);
    /** @type {(one: number[], other: number[]) => number} */
    const pixelsBetween = (one, other) =>
      Math.hypot(...one.map((value, axis) => frame["xy"[axis]](value) - frame["xy"[axis]](other[axis])));
    const obstacles = [];
    for (const { element, place } of this.#handles.values()) {
      const [left, onMap] = [frame.x(place[0]), place.length > 1];
      const beside = places.filter((other) => pixelsBetween(place, other) < WORD_PIXELS).length - 1;
      // A tall stack is closed up, so that it does not run across the chart.
      const step = Math.min(ROOM_PIXELS, (frame.bottom - frame.top) / 4 / beside);
      let top = onMap ? frame.y(place[1]) : frame.bottom;
      const away = top > (frame.top + frame.bottom) / 2 ? -step : step;
      // On the map a handle stays on its place for as long as any of it can be picked up.
      const room = onMap ? step / 3 : step - 0.5;
      while (room > 0 && placed.some((other) => Math.hypot(other[0] - left, other[1] - top) < room)) top += away;
      placed.push([left, top]);
      const height = ROOM_PIXELS + (beside ? 0 : WORD_HEIGHT_PIXELS);
      if (!onMap) obstacles.push({ left: left - WORD_PIXELS / 2, top: top - height, width: WORD_PIXELS, height });
      element.hidden = left < frame.left - 1 || left > frame.right + 1;
      // The word "start" is wider than a handle, so it is left out where another is near.
      element.classList.toggle("crowded", !onMap && beside > 0);
      element.style.translate = `${left}px ${top}px`;
      const [x, y] = place.map((value) => withMinus(String(value)));
      element.setAttribute("aria-valuenow", String(place[0]));
      element.setAttribute("aria-valuetext", y ? say("pair", { x, y }) : x);
    }
    this.chart.obstacles = obstacles;
  }

  /**
   * @param {number[][]} markers where each candidate's marker is drawn now, in the chart's units
   * @param {boolean[]} running
   */
  follow(markers, running) {
    const { frame } = this.chart;
    markers.forEach(([x, y], index) => {
      const grip = this.#handles.get(`candidates.${index}.start`)?.grip;
      if (!grip) return;
      const [left, top] = [frame.x(x), frame.y(y)];
      grip.style.translate = `${left}px ${top}px`;
      grip.hidden =
        !this.#handles.get(`candidates.${index}.start`)?.held &&
        (!running[index] || left < frame.left || left > frame.right);
    });
  }

  /**
   * A marker is where the run has taken its candidate. While it is dragged the playhead goes to their start, so that the
   * marker follows the pointer.
   * @param {Handle} handle
   * @param {string} index the candidate's
   * @param {() => any[]} scales
   * @param {(event: PointerEvent) => void} dragTo
   */
  #addGrip(handle, index, scales, dragTo) {
    const [grip, { clock }] = [el("div", { class: "grip" }), this.simulation];
    listen(grip, "pointerdown", (down) => {
      grip.setPointerCapture(down.pointerId);
      const [lifted, { fraction, playing }] = [new AbortController(), clock];
      /** @param {PointerEvent} event */
      const drag = (event) => {
        if (!handle.held) {
          if (Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < DRAG_PIXELS) return;
          const { left, top } = this.chart.area.getBoundingClientRect();
          handle.held = { scales: scales(), offsets: [left, top] };
          this.simulation.hold();
          clock.pause(this.simulation.view?.scenario.candidates[index].enters / this.simulation.duration);
        }
        dragTo(event);
      };
      const release = () => {
        lifted.abort();
        if (!handle.held) return;
        handle.held = null;
        clock.pause(fraction);
        if (playing) clock.play();
      };
      listen(grip, "pointermove", drag, lifted.signal);
      listen(grip, "lostpointercapture", release, lifted.signal);
    });
    // Under every handle.
    this.chart.picture.after(grip);
    handle.grip = grip;
  }

  /**
   * @param {string} path
   * @param {boolean} isPair
   */
  #add(path, isPair) {
    const [list, index] = path.split(".").slice(-3);
    const [low, high, step] = fieldAt(path).slider;
    const attributes = {
      class: `handle of-${list}`,
      role: "slider",
      tabindex: 0,
      "data-drags": path,
      "data-start": say("start"),
      "aria-valuemin": low,
      "aria-valuemax": high,
      "aria-roledescription": isPair && say("two_way_slider"),
    };
    const face = list in INITIALS && el("b", {}, say(INITIALS[list], { number: Number(index) + 1 }));
    /** @type {Handle} */
    const handle = { element: el("div", attributes, face), place: [], held: null };
    const { element } = handle;
    const scales = () => [this.chart.frame.x, this.chart.frame.y].slice(0, handle.place.length);
    /** @type {(wanted: number[], within: any[]) => void} */
    const move = (wanted, within) => {
      const place = within.map(({ range: [least, most] }, axis) =>
        wanted[axis] === handle.place[axis]
          ? wanted[axis]
          : Number((Math.round(Math.min(Math.max(wanted[axis], least), most) / step) * step).toFixed(9)),
      );
      if (String(place) === String(handle.place)) return;
      handle.place = place;
      this.place();
      this.simulation.change({ [path]: isPair ? place : place[0] });
    };
    listen(element, "pointerdown", ({ pointerId, clientX, clientY }) => {
      element.setPointerCapture(pointerId);
      this.simulation.hold();
      // The scales at the start of the drag hold throughout, or an axis that grows would run away from the pointer.
      const offsets = scales().map((scale, axis) => [clientX, clientY][axis] - scale(handle.place[axis]));
      handle.held = { scales: scales(), offsets };
    });
    /** @param {PointerEvent} event */
    const dragTo = ({ clientX, clientY }) => {
      const { held } = handle;
      if (held)
        move(
          held.scales.map((scale, axis) => scale.invert([clientX, clientY][axis] - held.offsets[axis])),
          held.scales,
        );
    };
    listen(element, "pointermove", dragTo);
    if (list === "candidates") this.#addGrip(handle, index, scales, dragTo);
    listen(element, "lostpointercapture", () => (handle.held = null));
    listen(element, "keydown", (event) => {
      if (!(event.key in KEYS)) return;
      event.preventDefault();
      const [axis, steps] = KEYS[event.key];
      const by = step * steps * (event.shiftKey ? STEPS_WITH_SHIFT : 1);
      move(
        handle.place.map((value, k) => (k === axis || !isPair ? value + by : value)),
        scales(),
      );
    });
    this.chart.area.append(element);
    this.#handles.set(path, handle);
    return handle;
  }
}
