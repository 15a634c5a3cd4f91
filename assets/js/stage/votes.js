// The vote at this moment, as bars. They are a table too, and the legend for every chart.

import { COLORS, LAYOUT, LOOKS } from "../declared.js";
import { el, setText } from "../dom.js";
import { badge } from "../symbols.js";
import { themed } from "../theme.js";
import { decimal, escaped, percent } from "../words.js";
import { counterparts } from "./ghost.js";
import { namesIn } from "./moment.js";

const AT_HOME = { name: "Stay at home", color: COLORS.abstainers, symbol: "square" };

function row(entry) {
  const [share, bar, ghost] = [el("span", { class: "share" }), el("i"), el("b", { title: "The pinned run" })];
  bar.style.background = entry.color;
  const name = el("span", { class: "name" }, entry.name);
  const element = el("li", {}, badge(entry), name, share, el("span", { class: "bar" }, bar, ghost));
  return { ...entry, element, share, bar, ghost };
}

export class Votes {
  #rows = [];

  constructor(host) {
    this.list = el("ul");
    const caption = el("figcaption", {}, el("h2", {}, "Votes now"), el("span", { class: "note" }, "of all voters"));
    host.append(el("figure", { class: "votes card" }, caption, this.list));
    this.chart = this;
  }

  show({ view }) {
    const entries = [...namesIn(view).map((name, index) => ({ name, ...LOOKS[index] })), AT_HOME];
    if (entries.length === this.#rows.length && entries.every(({ name }, k) => name === this.#rows[k].name)) return;
    this.#rows = entries.map(row);
    this.list.replaceChildren(...this.#rows.map(({ element }) => element));
    this.list.classList.toggle("crowded", entries.length > 5);
  }

  tick(now, ghost) {
    this.title = `Share of all voters at t = ${decimal(now.time, 1)}`;
    this.shares = [...now.shares, now.atHome];
    const live = ghost ? counterparts(ghost.view, now.view) : [];
    this.#rows.forEach((entry, k) => {
      setText(entry.share, percent(this.shares[k]));
      entry.bar.style.transform = `scaleX(${this.shares[k]})`;
      const pinned = k === now.shares.length ? ghost?.atHome : ghost?.shares[live.indexOf(k)];
      entry.ghost.hidden = pinned === undefined;
      if (ghost) entry.ghost.style.left = `${100 * pinned}%`;
    });
  }

  /** The same bars as a Plotly figure, for export. */
  snapshot() {
    const places = this.#rows.map((_, k) => k);
    const marker = { color: this.#rows.map(({ color }) => color) };
    const labels = { text: this.shares.map(percent), textposition: "outside" };
    const bars = { type: "bar", orientation: "h", x: this.shares, y: places, marker, ...labels };
    const ticktext = this.#rows.map(({ name }) => escaped(name));
    const xaxis = { ...LAYOUT.xaxis, range: [0, 1.19], tickformat: ".0%" };
    const yaxis = {
      tickvals: places,
      ticktext,
      ticklabelstandoff: 6,
      autorange: "reversed",
      automargin: true,
      zeroline: false,
    };
    return { data: [bars], layout: themed({ ...LAYOUT, xaxis, yaxis, width: 480, height: 70 + 44 * places.length }) };
  }
}
