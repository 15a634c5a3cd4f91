// @ts-nocheck
// The vote at this moment, as bars. They are a table too, and the legend for every chart.

import { COLORS, LAYOUT } from "../shared/declared.js";
import { el, setText } from "../shared/dom.js";
import { badge, looksIn } from "../shared/symbols.js";
import { look, themed } from "../shared/theme.js";
import { escaped, number, say } from "../shared/words.js";
import { namesIn } from "./moment.js";

const AT_HOME = { name: say("at_home"), color: COLORS.abstainers, symbol: "square" };

const pinnedTick = (size) => ({ symbol: "line-ns-open", size, color: look.ink, line: { width: 3 } });

function row(entry) {
  const [share, bar, ghost] = [el("span", { class: "share" }), el("i"), el("b", { title: say("pinned_run") })];
  bar.style.background = entry.color;
  const name = el("span", { class: "name", title: entry.name }, entry.name);
  const element = el("li", {}, badge(entry), name, share, el("span", { class: "bar" }, bar, ghost));
  return { ...entry, element, share, bar, ghost };
}

/** Each candidate's share in the pinned run, if they were in it. They are matched as in cvdash/scenario/identity.py. */
function sharesIn(ghost, view) {
  const [then, now] = [namesIn(ghost.view), namesIn(view)];
  const isUnique = (name) => [then, now].every((names) => names.filter((each) => each === name).length === 1);
  return now.map((name, index) => {
    if (isUnique(name)) return ghost.shares[then.indexOf(name)];
    const byColor = ghost.view.colors.indexOf(view.colors[index]);
    return byColor >= index && !isUnique(then[byColor]) ? ghost.shares[byColor] : undefined;
  });
}

export class Votes {
  #rows = [];

  constructor(host) {
    this.list = el("ul");
    const caption = el("figcaption", {}, el("h2", {}, say("votes")), el("span", { class: "note" }, say("votes_note")));
    this.element = host.appendChild(el("figure", { class: "votes card" }, caption, this.list));
    this.chart = this;
  }

  show({ view }) {
    const entries = [...namesIn(view).map((name, index) => ({ name, ...looksIn(view)[index] })), AT_HOME];
    const unchanged = ({ name, color }, k) => name === this.#rows[k].name && color === this.#rows[k].color;
    if (entries.length === this.#rows.length && entries.every(unchanged)) return;
    this.#rows = entries.map(row);
    this.list.replaceChildren(...this.#rows.map(({ element }) => element));
    this.list.classList.toggle("crowded", entries.length > 5);
  }

  tick(now, ghost) {
    this.title = say("votes_at", { time: number("time", now.time) });
    this.shares = [...now.shares, now.atHome];
    this.pinnedShares = ghost ? [...sharesIn(ghost, now.view), ghost.atHome] : [];
    this.#rows.forEach((entry, k) => {
      setText(entry.share, number("share", this.shares[k]));
      entry.bar.style.transform = `scaleX(${this.shares[k]})`;
      const pinned = this.pinnedShares[k];
      entry.ghost.hidden = pinned === undefined;
      if (ghost) entry.ghost.style.left = `${100 * pinned}%`;
    });
  }

  /** The legend of an exported image. */
  get key() {
    return this.pinnedShares.length ? [{ name: say("pinned_run"), mode: "markers", marker: pinnedTick(12) }] : [];
  }

  /** The same bars as a Plotly figure, for export. */
  snapshot({ size = null } = {}) {
    const places = this.#rows.map((_, k) => k);
    const marker = { color: this.#rows.map(({ color }) => color) };
    const labels = { text: this.shares.map((share) => number("share", share)), textposition: "outside" };
    const bars = { type: "bar", orientation: "h", x: this.shares, y: places, marker, ...labels };
    const tick = pinnedTick(26);
    const pinned = { mode: "markers", x: this.pinnedShares.map((share) => share ?? null), y: places, marker: tick };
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
    return {
      data: [bars, pinned],
      layout: themed({ ...LAYOUT, xaxis, yaxis, width: 480, height: 70 + 44 * places.length, ...size }),
    };
  }
}
