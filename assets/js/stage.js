// A run on show: its sentence, its charts and its clock.

import { el, setText } from "./dom.js";
import { Clock } from "./stage/clock.js";
import { Electorate } from "./stage/electorate.js";
import { Paths, Shares } from "./stage/history.js";
import { momentOf } from "./stage/moment.js";
import { Transport } from "./stage/transport.js";
import { Votes } from "./stage/votes.js";
import { onTheme } from "./theme.js";

class Sentence {
  constructor(host) {
    [this.movement, this.votes] = [el("strong"), el("span")];
    this.warnings = el("ul", { class: "warnings", "aria-live": "polite" });
    const sentence = el(
      "p",
      { class: "sentence", "aria-live": "polite", "aria-atomic": "true" },
      this.movement,
      " ",
      this.votes,
    );
    host.append(el("div", { class: "outcome" }, sentence, this.warnings));
  }

  show({ view: { sentence, warnings } }) {
    setText(this.movement, `${sentence[0]};`);
    setText(this.votes, `${sentence[1]}.`);
    const messages = warnings.map((warning) => warning.message);
    if (this.warnings.textContent === messages.join("")) return;
    this.warnings.replaceChildren(...messages.map((message) => el("li", {}, message)));
  }
}

const PARTS = {
  sentence: Sentence,
  electorate: Electorate,
  votes: Votes,
  transport: Transport,
  paths: Paths,
  shares: Shares,
};

export class Stage {
  #scene = { view: null, ghost: null, landscape: null };
  #ready = false;

  /** Stages that are given one `clock` play as one. With `onDrag`, starts and outlets can be dragged on the chart. */
  constructor(host, { parts = Object.keys(PARTS), clock = new Clock(), onDrag } = {}) {
    this.clock = clock;
    this.element = el("div", { class: "stage" });
    host.append(this.element);
    const redraw = () => this.#tick();
    this.parts = Object.fromEntries(
      parts.map((name) => [name, new PARTS[name](this.element, { clock, onDrag, redraw })]),
    );
    clock.onTick(redraw);
    onTheme(redraw);
  }

  show(view) {
    this.#set({ view });
    this.element.dataset.link = view.link;
    this.element.classList.toggle("no-candidates", !view.scenario.candidates.length);
  }

  /** Another run behind this one, on the same clock; or null. */
  showGhost(ghost) {
    this.#set({ ghost });
  }

  /** What /ui/landscape gives, with the `link` that it was asked for; or null. */
  showLandscape(landscape) {
    this.#set({ landscape });
  }

  #set(changes) {
    Object.assign(this.#scene, changes);
    if (!this.#scene.view) return;
    this.#ready = false;
    for (const part of Object.values(this.parts)) part.show?.(this.#scene);
    this.#ready = true;
    this.#tick();
  }

  #tick() {
    const { view, ghost } = this.#scene;
    if (!this.#ready) return;
    const time = this.clock.fraction * view.final.time;
    const [now, ghostNow] = [momentOf(view, time), ghost && momentOf(ghost, time)];
    for (const part of Object.values(this.parts)) part.tick?.(now, ghostNow);
  }
}
