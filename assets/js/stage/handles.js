// Handles on the electorate's chart, for dragging the candidates' starts and the media outlets.

import { el } from "../dom.js";
import { candidateBadge } from "../symbols.js";
import { fieldAt, nameOf, valueInWords } from "../words.js";

const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
// Handles that are closer than this are stacked, so that each can be picked up.
const ROOM_PIXELS = 26;

export class Handles {
  #handles = new Map();

  constructor(chart, onDrag) {
    Object.assign(this, { chart, onDrag });
  }

  show(view) {
    const paths = Object.keys(view.values).filter((path) => /^(candidates\.\d\.start|media\.\d\.position)$/.test(path));
    for (const [path, { element }] of this.#handles) {
      if (paths.includes(path)) continue;
      element.remove();
      this.#handles.delete(path);
    }
    for (const path of paths) {
      const handle = this.#handles.get(path) ?? this.#add(path);
      if (!handle.held) handle.value = view.values[path];
      handle.element.title = `Drag to move ${nameOf(path, view)}`;
      handle.element.setAttribute("aria-label", `${nameOf(path, view)}, on the chart`);
    }
    this.place();
  }

  place() {
    const { frame } = this.chart;
    if (!frame) return;
    const placed = [];
    for (const [path, { element, value }] of this.#handles) {
      const left = frame.x(value);
      let level = 0;
      while (placed.some((other) => other.level === level && Math.abs(other.left - left) < ROOM_PIXELS)) level++;
      placed.push({ left, level });
      element.hidden = left < frame.left - 1 || left > frame.right + 1;
      element.style.translate = `${left}px ${frame.bottom - level * ROOM_PIXELS}px`;
      element.setAttribute("aria-valuenow", value);
      element.setAttribute("aria-valuetext", valueInWords(path, value));
    }
  }

  #add(path) {
    const [list, index] = path.split(".");
    const [low, high, step] = fieldAt(path).slider;
    const face = list === "media" ? el("b", {}, `M${Number(index) + 1}`) : candidateBadge(index);
    const range = { "aria-valuemin": low, "aria-valuemax": high };
    const element = el(
      "div",
      { class: `handle of-${list}`, role: "slider", tabindex: 0, "data-drags": path, ...range },
      face,
    );
    const handle = { element, value: 0, held: null };
    const move = (wanted, [least, most]) => {
      const value = Number((Math.round(Math.min(Math.max(wanted, least), most) / step) * step).toFixed(9));
      if (value === handle.value) return;
      handle.value = value;
      this.place();
      this.onDrag({ [path]: value });
    };
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      // The scale at the start of the drag holds throughout, or an axis that grows would run away from the pointer.
      const { x } = this.chart.frame;
      handle.held = { x, offset: event.clientX - x(handle.value) };
    });
    element.addEventListener("pointermove", (event) => {
      if (handle.held) move(handle.held.x.invert(event.clientX - handle.held.offset), handle.held.x.range);
    });
    element.addEventListener("lostpointercapture", () => (handle.held = null));
    element.addEventListener("keydown", (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      move(handle.value + step * KEY_STEPS[event.key], this.chart.frame.x.range);
    });
    this.chart.area.append(element);
    this.#handles.set(path, handle);
    return handle;
  }
}
