// @ts-nocheck
// Drawing an electorate, with a pointer or the arrow keys.

import { button, el, setText } from "../shared/dom.js";
import { decimal } from "../page/interim.js";
import { exploreButton, histogramLink } from "./explore.js";
import { ends } from "./histogram.js";
import { remembered } from "./memory.js";

const BINS = 40;
const FULL = 100;
const EDGES = Array.from({ length: BINS + 1 }, (_, at) => (2 * at - BINS) / BINS);
const CENTRES = EDGES.slice(1).map((edge, bin) => (edge + EDGES[bin]) / 2);
const RISES = { ArrowUp: 5, ArrowDown: -5, PageUp: 25, PageDown: -25, Home: -FULL, End: FULL };
const MOVES = { ArrowLeft: -1, ArrowRight: 1 };
const KEYS = "Keyboard: ← → choose a bar, ↑ ↓ change it, and Shift with ← → copies it along.";

const hump = (x, centre, spread) => Math.exp(-(((x - centre) / spread) ** 2) / 2);
const SHAPES = {
  "One hump": (x) => 0.8 * hump(x, 0, 0.35),
  "Two camps": (x) => 0.8 * (hump(x, -0.55, 0.18) + hump(x, 0.55, 0.18)),
  Flat: () => 0.5,
  Clear: () => 0,
};

const within = (value, most) => Math.min(Math.max(Math.round(value), 0), most);
const shaped = (shape) => CENTRES.map((x) => FULL * shape(x));
const smoothed = (heights) =>
  heights.map((height, bin) => ((heights[bin - 1] ?? height) + 2 * height + (heights[bin + 1] ?? height)) / 4);

function summary(heights) {
  const total = heights.reduce((sum, height) => sum + height);
  const average = (of) => heights.reduce((sum, height, bin) => sum + height * of(CENTRES[bin]), 0) / total;
  const mean = average((x) => x);
  const left = Math.round(100 * average((x) => x < 0));
  const spread = Math.sqrt(average((x) => (x - mean) ** 2));
  return `${left}% are left of centre. Mean ${decimal(mean, 2)}, spread ${decimal(spread, 2)}.`;
}

class Drawing {
  #heights = remembered("drawing", () => this.#heights) ?? shaped(SHAPES["One hump"]).map(Math.round);
  #past = [];
  #cursor = BINS / 2;
  #stroke = null;
  #bars = CENTRES.map(() => el("i"));
  #summary = el("p", { class: "help" });
  #exit = el("div");
  #undo = button("Undo", () => this.#show(this.#past.pop() ?? this.#heights));

  constructor() {
    this.pad = el("div", {
      class: "pad",
      role: "slider",
      tabindex: 0,
      "aria-label": "Drawing of the electorate",
      "aria-describedby": "drawing-keys",
      "aria-orientation": "vertical",
      "aria-valuemin": 0,
      "aria-valuemax": FULL,
      onpointerdown: (event) => this.#press(event),
      onpointermove: (event) => this.#stroke?.pointer === event.pointerId && this.#paint(event),
      onlostpointercapture: () => (this.#stroke = null),
      onkeydown: (event) => this.#type(event),
    });
    this.pad.append(...this.#bars);
    const tools = Object.entries(SHAPES).map(([name, shape]) => button(name, () => this.#change(shaped(shape))));
    tools.push(
      button("Smooth", () => this.#change(smoothed(this.#heights))),
      this.#undo,
    );
    this.element = el(
      "div",
      { class: "card drawing" },
      el(
        "div",
        { class: "spread" },
        el("h3", {}, "Drag across the chart to draw how many voters hold each view"),
        el("div", { class: "row" }, tools),
      ),
      el("div", {}, this.pad, ends("Left, −1", "Centre", "Right, 1")),
      el("div", { class: "row" }, this.#exit, this.#summary, el("p", { id: "drawing-keys", class: "help" }, KEYS)),
    );
    this.#show(this.#heights);
  }

  #press(event) {
    if (event.button || this.#stroke) return;
    this.pad.setPointerCapture(event.pointerId);
    this.#past.push(this.#heights);
    this.#stroke = { pointer: event.pointerId };
    this.#paint(event);
  }

  /** A quick stroke skips bars between two events, so those follow the line that joins them. */
  #paint({ clientX, clientY }) {
    const box = this.pad.getBoundingClientRect();
    const bin = within((BINS * (clientX - box.left)) / box.width - 0.5, BINS - 1);
    const height = (FULL * (box.bottom - clientY)) / box.height;
    const [from, heights] = [this.#stroke.last ?? { bin, height }, [...this.#heights]];
    for (let at = Math.min(bin, from.bin); at <= Math.max(bin, from.bin); at++) {
      heights[at] = at === bin ? height : height + ((from.height - height) * (at - bin)) / (from.bin - bin);
    }
    this.#stroke.last = { bin, height };
    this.#cursor = bin;
    this.#show(heights);
  }

  #type(event) {
    if (!(event.key in RISES || event.key in MOVES) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const height = this.#heights[this.#cursor] + (RISES[event.key] ?? 0);
    this.#cursor = within(this.#cursor + (MOVES[event.key] ?? 0), BINS - 1);
    if (event.key in RISES || event.shiftKey) this.#change(this.#heights.with(this.#cursor, height));
    else this.#show(this.#heights);
  }

  #change(heights) {
    this.#past.push(this.#heights);
    this.#show(heights);
  }

  #show(wanted) {
    const heights = (this.#heights = wanted.map((height) => within(height, FULL)));
    this.#bars.forEach((bar, bin) => {
      bar.style.setProperty("--height", `${heights[bin]}%`);
      bar.classList.toggle("cursor", bin === this.#cursor);
    });
    const [height, place] = [heights[this.#cursor], decimal(CENTRES[this.#cursor], 3)];
    this.pad.ariaValueNow = height;
    this.pad.ariaValueText = `Height ${height} at ${place}, bar ${this.#cursor + 1} of ${BINS}`;
    this.#undo.ariaDisabled = !this.#past.length;
    const drawn = heights.some(Boolean);
    setText(this.#summary, drawn ? summary(heights) : "There are no voters yet. Draw some first.");
    this.#exit.replaceChildren(
      drawn ? exploreButton(histogramLink(EDGES, heights)) : button("Open in Explore", null, { disabled: true }),
    );
  }
}

export const drawingPanel = () => new Drawing().element;
