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
  return { ...entry, element, label: name, share, bar, ghost };
}

/** Until the primaries, a name says in whose race its share is. */
function labelOf({ view, primaryShares }, name, index) {
  const party = view.scenario.candidates[index]?.party ?? "no";
  return primaryShares ? say(`in_${party}_party`, { name }) : name;
}

/** Each candidate's share in the pinned run, if they were in it. They are matched as in cvdash/scenario/identity.py. */
function sharesIn(ghost, view) {
  const [then, now] = [namesIn(ghost.view), namesIn(view)];
  const isUnique = (name) => [then, now].every((names) => names.filter((each) => each === name).length === 1);
  const shareOf = (index) => (ghost.running[index] ? ghost.shares[index] : undefined);
  return now.map((name, index) => {
    if (isUnique(name)) return shareOf(then.indexOf(name));
    const byColor = ghost.view.colors.indexOf(view.colors[index]);
    return byColor >= index && !isUnique(then[byColor]) ? shareOf(byColor) : undefined;
  });
}

export class Votes {
  #rows = [];

  constructor(host) {
    this.list = el("ul");
    [this.heading, this.note] = [el("h2", {}, say("votes")), el("span", { class: "note" }, say("votes_note"))];
    const caption = el("figcaption", {}, this.heading, this.note);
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
    const race = now.primaryShares ? "primary_votes" : "votes";
    this.list.classList.toggle("by-party", Boolean(now.primaryShares));
    setText(this.heading, say(race));
    setText(this.note, say(`${race}_note`));
    this.title = say(`${race}_at`, { time: number("time", now.time) });
    // Each party has its own turnout, so the primaries have no row for those who stay at home.
    this.shares = now.primaryShares ? [...now.primaryShares] : [...now.shares, now.atHome];
    this.pinnedShares = ghost && !now.primaryShares ? [...sharesIn(ghost, now.view), ghost.atHome] : [];
    this.#rows.forEach((entry, k) => {
      const absent = now.running[k] === false;
      const absence = now.view.scenario.candidates[k]?.enters > now.time ? "yet_to_enter" : "has_left";
      setText(entry.share, absent ? say(absence) : number("share", this.shares[k] ?? 0));
      setText(entry.label, labelOf(now, entry.name, k));
      entry.element.classList.toggle("absent", absent);
      entry.element.hidden = k >= this.shares.length;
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
    const rows = this.#rows.slice(0, this.shares.length);
    const places = rows.map((_, k) => k);
    const marker = { color: rows.map(({ color }) => color) };
    const labels = { text: rows.map(({ share }) => share.textContent), textposition: "outside" };
    const bars = { type: "bar", orientation: "h", x: this.shares, y: places, marker, ...labels };
    const tick = pinnedTick(26);
    const pinned = { mode: "markers", x: this.pinnedShares.map((share) => share ?? null), y: places, marker: tick };
    const ticktext = rows.map(({ label }) => escaped(label.textContent));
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
