// One candidate's vote landscape as contours, and the menu that says whose.

import { el } from "../../shared/dom.js";
import { looksIn } from "../../shared/symbols.js";
import { look } from "../../shared/theme.js";
import { filled, say } from "../../shared/words.js";
import { namesIn } from "../moment.js";
import { Field, rangesIn } from "./field.js";
import { rowAt } from "./voters.js";

const CONTOUR_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1];
const MOST_CONTOURS = 12;

export class Landscape {
  /** @type {any} What /ui/landscape gave for the run on view, if it has come. */
  #frames = null;
  /** The candidate that the page last asked for. The reader may choose another since. */
  #asked = -1;
  /** The share between one contour and the next. It holds for the whole run, so that none jumps. */
  step = 0;

  /** @param {() => void} onChoice */
  constructor(onChoice) {
    const onchange = () => {
      this.#findStep();
      onChoice();
    };
    this.menu = el("select", { class: "whose", "aria-label": say("whose_landscape"), hidden: true, onchange });
  }

  /**
   * @param {View} view
   * @param {any} landscape null when it is not wanted; its `candidate`, if it has one, is whose to show
   */
  show(view, landscape) {
    const [names, { menu }] = [namesIn(view), this];
    menu.hidden = !landscape || !names.length;
    // A candidate is followed by their colour, which a removal does not shift.
    const options = names.map(
      (name, k) => new Option(name, String(view.colors[k]), false, menu.value === String(view.colors[k])),
    );
    const listed = (/** @type {HTMLOptionElement[]} */ some) =>
      JSON.stringify(some.map(({ value, text }) => [value, text]));
    if (listed(options) !== listed([...menu.options])) menu.replaceChildren(...options);
    const asked = landscape?.candidate;
    if (asked !== this.#asked && asked in names) menu.selectedIndex = this.#asked = asked;
    this.#frames = names.length && landscape?.link === view.link ? landscape : null;
    this.#findStep();
  }

  /**
   * @template {Uint16Array | Float32Array} Row
   * @param {Row} row every candidate's landscape
   * @returns {Row} the chosen one's
   */
  #chosen(row) {
    const [points, index] = [this.#frames.side ** 2, this.menu.selectedIndex];
    return /** @type {Row} */ (row.subarray(index * points, (index + 1) * points));
  }

  #findStep() {
    if (!this.#frames) return;
    let highest = 0;
    for (const row of this.#frames.levels) highest = Math.max(highest, ...this.#chosen(row));
    this.step = CONTOUR_STEPS.find((step) => step * MOST_CONTOURS >= highest * this.#frames.unit) ?? 1;
  }

  /**
   * @param {{view: View, time: number, running: boolean[]}} now
   * @returns {object[][]} the contours, and the mark on the best place
   */
  traces({ view, time, running }) {
    if (!this.#frames || !running[this.menu.selectedIndex]) return [[], []];
    const { side } = this.#frames;
    const shares = new Field(rangesIn(view), side, this.#chosen(rowAt(this.#frames, time)));
    const [best, { color }] = [Math.max(...shares.values), looksIn(view)[this.menu.selectedIndex]];
    const count = Math.floor(best / this.step);
    const contours = Array.from({ length: count }, (_, k) => ({
      mode: "lines",
      ...shares.contour((k + 1) * this.step),
      line: { color, width: 0.8 + (1.2 * (k + 1)) / count },
    }));
    const at = shares.values.indexOf(best);
    const summit = {
      mode: "markers+text",
      x: [shares.x(Math.floor(at / side))],
      y: [shares.y(at % side)],
      marker: { symbol: "x-thin-open", size: 8, color: look.ink, line: { color: look.ink, width: 2 } },
      text: [filled(view.climbs.each[this.menu.selectedIndex].summit, { percent: Math.round(100 * best) })],
      textposition: "bottom right",
    };
    return [contours, [summit]];
  }
}
