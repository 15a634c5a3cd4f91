// @ts-nocheck
// Handles on the electorate's chart, for dragging the candidates' starts and the media outlets.

import { el } from "../shared/dom.js";
import { badge, looksIn } from "../shared/symbols.js";
import { fieldAt, nameOf, say, withMinus } from "../shared/words.js";

const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
// Handles that are closer than this are stacked, so that each can be picked up.
const ROOM_PIXELS = 26;

export class Handles {
  #handles = new Map();

  constructor(chart, simulation) {
    Object.assign(this, { chart, simulation });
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
      const [[list, index], name] = [path.split("."), nameOf(path, view)];
      handle.element.title = say("drag", { name });
      handle.element.setAttribute("aria-label", say("on_the_chart", { name }));
      if (list === "candidates" && handle.color !== view.colors[index]) {
        handle.color = view.colors[index];
        handle.element.replaceChildren(badge(looksIn(view)[index]));
      }
    }
    this.place();
  }

  place() {
    const { frame } = this.chart;
    if (!frame) return;
    const placed = [];
    for (const { element, value } of this.#handles.values()) {
      const left = frame.x(value);
      let level = 0;
      while (placed.some((other) => other.level === level && Math.abs(other.left - left) < ROOM_PIXELS)) level++;
      placed.push({ left, level });
      element.hidden = left < frame.left - 1 || left > frame.right + 1;
      element.style.translate = `${left}px ${frame.bottom - level * ROOM_PIXELS}px`;
      element.setAttribute("aria-valuenow", value);
      element.setAttribute("aria-valuetext", withMinus(String(value)));
    }
  }

  #add(path) {
    const [list, index] = path.split(".");
    const [low, high, step] = fieldAt(path).slider;
    const face = list === "media" && el("b", {}, say("outlet_initial", { number: Number(index) + 1 }));
    const range = { "aria-valuemin": low, "aria-valuemax": high };
    const element = el(
      "div",
      {
        class: `handle of-${list}`,
        role: "slider",
        tabindex: 0,
        "data-drags": path,
        "data-start": say("start"),
        ...range,
      },
      face,
    );
    const handle = { element, value: 0, held: null };
    const move = (wanted, [least, most]) => {
      const value = Number((Math.round(Math.min(Math.max(wanted, least), most) / step) * step).toFixed(9));
      if (value === handle.value) return;
      handle.value = value;
      this.place();
      this.simulation.change({ [path]: value });
    };
    element.addEventListener("pointerdown", (event) => {
      element.setPointerCapture(event.pointerId);
      this.simulation.hold();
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
