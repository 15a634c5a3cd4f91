// The drawing pad of cvdash/dashboard/data/drawing.py, under a pointer or the arrow keys.

import { find, findAll, listen, setAttribute } from "../shared/dom.js";
import { filled } from "../shared/words.js";
import { markStale } from "./callbacks.js";
import { remembered } from "./memory.js";

// A held key must not send a callback at every repeat.
const REST_MS = 100;
/** @type {Record<string, number>} As parts of the full height. */
const RISES = { ArrowUp: 0.05, ArrowDown: -0.05, PageUp: 0.25, PageDown: -0.25, Home: -1, End: 1 };
/** @type {Record<string, number>} */
const MOVES = { ArrowLeft: -1, ArrowRight: 1 };

/** @type {(value: number, most: number) => number} */
const within = (value, most) => Math.min(Math.max(Math.round(value), 0), most);

/** @param {number[]} heights */
const smoothed = (heights) =>
  heights.map((height, bin) => ((heights[bin - 1] ?? height) + 2 * height + (heights[bin + 1] ?? height)) / 4);

/** @type {Controller} */
export function drawing({ element, options, report }) {
  const { full, shapes, spoken } = options;
  const [pad, undo] = [find(element, ".pad"), find(element, "[name=undo]")];
  const bars = findAll(pad, "i");
  /** @type {number[]} What the sentence and the link below the pad are about. */
  let described = options.described;
  /** @type {number[]} */
  let heights = remembered("drawing", () => heights) ?? described;
  /** @type {number[][]} */
  const past = [];
  /** @type {{pointer: number, last?: {bin: number, height: number}} | null} */
  let stroke = null;
  let cursor = bars.length / 2;
  let reported = described;
  let resting = 0;

  const compare = () => markStale(find(element, ".described"), String(described) !== String(heights));

  /** @param {number[]} wanted */
  function show(wanted) {
    heights = wanted.map((height) => within(height, full));
    bars.forEach((bar, bin) => {
      bar.style.setProperty("--height", `${(100 * heights[bin]) / full}%`);
      bar.classList.toggle("cursor", bin === cursor);
    });
    const height = heights[cursor];
    setAttribute(pad, "aria-valuenow", height);
    setAttribute(pad, "aria-valuetext", filled(spoken, { height, place: bars[cursor].dataset.place, bar: cursor + 1 }));
    setAttribute(undo, "aria-disabled", !past.length);
    compare();
    clearTimeout(resting);
    resting = setTimeout(() => String(reported) !== String(heights) && report((reported = heights)), REST_MS);
  }

  /** @param {number[]} wanted */
  function change(wanted) {
    past.push(heights);
    show(wanted);
  }

  /**
   * A quick stroke skips bars between two events, so those follow the line that joins them.
   * @param {PointerEvent} event
   */
  function paint({ pointerId, clientX, clientY }) {
    if (stroke?.pointer !== pointerId) return;
    const box = pad.getBoundingClientRect();
    const bin = within((bars.length * (clientX - box.left)) / box.width - 0.5, bars.length - 1);
    const height = (full * (box.bottom - clientY)) / box.height;
    const [from, painted] = [stroke.last ?? { bin, height }, [...heights]];
    for (let at = Math.min(bin, from.bin); at <= Math.max(bin, from.bin); at++)
      painted[at] = at === bin ? height : height + ((from.height - height) * (at - bin)) / (from.bin - bin);
    stroke.last = { bin, height };
    cursor = bin;
    show(painted);
  }

  listen(pad, "pointerdown", (event) => {
    if (event.button || stroke) return;
    pad.setPointerCapture(event.pointerId);
    past.push(heights);
    stroke = { pointer: event.pointerId };
    paint(event);
  });
  listen(pad, "pointermove", paint);
  listen(pad, "lostpointercapture", () => (stroke = null));
  listen(pad, "keydown", (event) => {
    if (!(event.key in RISES || event.key in MOVES) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const height = heights[cursor] + full * (RISES[event.key] ?? 0);
    cursor = within(cursor + (MOVES[event.key] ?? 0), bars.length - 1);
    if (event.key in RISES || event.shiftKey) change(heights.map((other, bin) => (bin === cursor ? height : other)));
    else show(heights);
  });
  for (const tool of findAll(element, "[data-shape]")) listen(tool, "click", () => change(shapes[tool.dataset.shape]));
  listen(find(element, "[name=smooth]"), "click", () => change(smoothed(heights)));
  listen(undo, "click", () => show(past.pop() ?? heights));
  show(heights);

  return (told) => {
    described = told.described;
    compare();
  };
}
