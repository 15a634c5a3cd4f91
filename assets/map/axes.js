// @ts-nocheck
// What a map varies, and how it is coloured: the controls, and their place in the link.

import { button, el, newId, setText } from "../shared/dom.js";
import { keepSetting, setting } from "../page/address.js";
import { fieldAt, nameOf, symbolOf } from "../shared/words.js";
import { COLORINGS } from "./colorings.js";

const FIGURE_3 = { path: "loyalty", from: 0.9, to: 1.3 };
const POINTS = { line: 161, plane: 101 };
// Where the action is; any other parameter starts on its slider's range.
const RANGES = { loyalty: [0.5, 1.5], open_mindedness: [0.1, 0.5], time_step: [0.05, 2] };
const IDEAS = [
  ["Figure 3", FIGURE_3],
  ["Loyalty and open-mindedness", { path: "loyalty" }, { path: "open_mindedness" }],
  ["Basins of attraction", { path: "candidates.0.start" }, { path: "candidates.1.start" }],
];

function whole({ path, from, to, points }) {
  const [low, high] = (Object.hasOwn(RANGES, path) ? RANGES[path] : fieldAt(path)?.slider) ?? [0, 1];
  return { path, from: from ?? low, to: to ?? high, points };
}

function parse(text) {
  const [path, from, to, points] = text.split(":").map((part) => part || undefined);
  return whole({ path: path ?? "", from, to, points });
}

const canVary = (path) => fieldAt(path).kind === "number" && path !== "version";

export class Axes {
  /** The horizontal axis, and the vertical one if there is one. */
  spans = [setting("x") ? parse(setting("x")) : FIGURE_3, ...(setting("y") ? [parse(setting("y"))] : [])];
  coloring = Object.hasOwn(COLORINGS, setting("color")) ? setting("color") : "grouping";
  /** The spans before each zoom. */
  earlier = [];
  #options = "";

  constructor(host, live, onChange) {
    this.onChange = onChange;
    this.rows = ["Across", "Up"].map((label, k) => this.#row(label, k));
    const colors = Object.entries(COLORINGS).map(([name, { label }]) => new Option(label, name));
    this.colors = el("select", { id: newId(), onchange: () => this.#set(this.spans, this.colors.value) }, colors);
    this.colorRow = el("div", { class: "axis" }, el("label", { for: this.colors.id }, "Colour"), this.colors);
    this.ideas = IDEAS.map(([label, ...spans]) =>
      button(label, () => this.#choose(spans.map(whole)), { class: "small" }),
    );
    host.append(...this.rows.map(({ element }) => element), this.colorRow, el("div", { class: "ideas" }, this.ideas));
    live.onView((view) => {
      // Loyalty does nothing where nobody stands.
      if (!this.view && !setting("x") && !view.values.candidates) this.spans = [whole({ path: "open_mindedness" })];
      this.view = view;
      this.#show();
    });
  }

  get paths() {
    return this.spans.map(({ path }) => path);
  }

  /** As the server and `--vary` take them. */
  get texts() {
    return this.spans.map(({ path, from, to, points }) => `${path}=${from}:${to}:${points ?? this.#usualPoints}`);
  }

  get #usualPoints() {
    return this.spans.length > 1 ? POINTS.plane : POINTS.line;
  }

  zoom(ranges) {
    this.earlier.push(this.spans);
    this.#set(
      this.spans.map((span, k) => {
        const [low, high] = [Math.max(ranges[k][0], span.from), Math.min(ranges[k][1], span.to)];
        // Three digits of the new width are plenty, and keep the link short.
        const digits = fieldAt(span.path).whole ? 0 : Math.min(Math.max(2 - Math.floor(Math.log10(high - low)), 0), 15);
        return low < high ? { ...span, from: Number(low.toFixed(digits)), to: Number(high.toFixed(digits)) } : span;
      }),
    );
  }

  zoomOut() {
    if (this.earlier.length) this.#set(this.earlier.pop());
  }

  #choose(spans) {
    this.earlier = [];
    this.#set(spans);
  }

  #set(spans, coloring = this.coloring) {
    Object.assign(this, { spans, coloring });
    const text = (span) =>
      span && [span.path, span.from, span.to, span.points].filter((part) => part != null).join(":");
    keepSetting("x", text(spans[0]));
    keepSetting("y", text(spans[1]));
    keepSetting("color", coloring !== "grouping" && coloring);
    this.#show();
    this.onChange();
  }

  #row(label, k) {
    const menu = el("select", { id: newId() });
    menu.addEventListener("change", () => {
      const spans = this.spans.toSpliced(k, 1, ...(menu.value ? [whole({ path: menu.value })] : []));
      // Choosing the other axis's parameter swaps the two.
      if (spans[1]?.path === spans[0].path) this.#choose(this.spans.toReversed());
      else this.#choose(spans);
    });
    const fields = ["from", "to", "points"].map((name) => {
      const input = el("input", { type: "text", name, autocomplete: "off", "aria-label": `${label}, ${name}` });
      input.addEventListener("change", () => {
        const value = input.value.trim().replace(",", ".") || undefined;
        this.#choose(this.spans.with(k, whole({ ...this.spans[k], [name]: value })));
      });
      return input;
    });
    const range = el(
      "div",
      { class: "range" },
      fields.map((input) => el("label", {}, input.name, input)),
    );
    return {
      element: el("div", { class: "axis" }, el("label", { for: menu.id }, label), menu, range),
      menu,
      range,
      fields,
    };
  }

  #show() {
    const { view } = this;
    if (!view) return;
    const options = Object.keys(view.values)
      .filter(canVary)
      .map((path) => [`${nameOf(path, view)} ${symbolOf(path, view)}`.trim(), path]);
    const changed = String(options) !== this.#options;
    this.#options = String(options);
    this.rows.forEach(({ menu, range, fields }, k) => {
      const span = this.spans[k];
      if (changed)
        menu.replaceChildren(
          ...[...(k ? [["Final positions", ""]] : []), ...options].map((option) => new Option(...option)),
        );
      menu.value = span?.path ?? "";
      range.hidden = !span;
      for (const input of fields) if (span) input.value = span[input.name] ?? this.#usualPoints;
    });
    if (this.rows[1].menu.length)
      setText(this.rows[1].menu.options[0], view.values.candidates ? "Final positions" : "Number of camps");
    this.colorRow.hidden = this.spans.length < 2;
    this.colors.value = this.coloring;
    this.ideas.forEach((idea, k) => (idea.disabled = !IDEAS[k].slice(1).every(({ path }) => path in view.values)));
  }
}
