// @ts-nocheck
// A run on show: its sentence, its charts and its playback.

import { el, setText } from "../shared/dom.js";
import { onTheme } from "../shared/theme.js";
import { Clock } from "../simulation/clock.js";
import { Electorate } from "./electorate.js";
import { Paths, Shares } from "./history.js";
import { momentOf } from "./moment.js";
import { Transport } from "./transport.js";
import { Votes } from "./votes.js";

class Sentence {
  constructor(host, { slots }) {
    [this.movement, this.votes] = [el("strong"), el("span")];
    this.warnings = el("ul", { class: "warnings", "aria-live": "polite" });
    const spoken = { class: "sentence", "aria-live": "polite", "aria-atomic": "true" };
    const sentence = el("p", spoken, this.movement, " ", this.votes);
    host.append(el("div", { class: "outcome" }, sentence, this.warnings, slots.notes));
  }

  show({ view: { sentence, warnings } }) {
    setText(this.movement, `${sentence[0]};`);
    setText(this.votes, `${sentence[1]}.`);
    const messages = warnings.map((warning) => warning.message);
    if (this.warnings.textContent === messages.join("")) return;
    this.warnings.replaceChildren(...messages.map((message) => el("li", {}, message)));
  }
}

/** A part may have `show(scene)`, for each new run, and `tick(now, ghostNow)`, for each frame. */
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

  /**
   * Stages that are given one `clock` play as one. With `drags`, a simulation's client, starts and outlets can be
   * dragged on the chart. `slots` has elements to stand under the sentence (`notes`) and beside Play (`tools`).
   */
  constructor(host, { parts = Object.keys(PARTS), clock = new Clock(), drags, slots = {}, signal } = {}) {
    this.clock = clock;
    this.element = el("div", { class: "stage" });
    host.append(this.element);
    const redraw = () => this.#tick();
    this.parts = Object.fromEntries(
      parts.map((name) => [name, new PARTS[name](this.element, { clock, drags, slots, redraw, signal })]),
    );
    clock.onTick(redraw, signal);
    onTheme(redraw, signal);
  }

  /**
   * Changes any of: the `view`; the `ghost`, another run to draw behind it on the same clock; and the `landscape`,
   * which is what /ui/landscape gives with the `link` that it was asked for. The last two may be null.
   */
  show(changes) {
    const { view } = Object.assign(this.#scene, changes);
    if (!view) return;
    this.#ready = false;
    for (const part of Object.values(this.parts)) part.show?.(this.#scene);
    this.#ready = true;
    this.#tick();
    if (!changes.view) return;
    this.element.dataset.link = view.link;
    this.element.classList.remove("empty");
    this.element.classList.toggle("no-candidates", !view.scenario.candidates.length);
  }

  #tick() {
    const { view, ghost } = this.#scene;
    if (!this.#ready) return;
    const time = this.clock.fraction * view.final.time;
    const [now, ghostNow] = [momentOf(view, time), ghost && momentOf(ghost, time)];
    for (const part of Object.values(this.parts)) part.tick?.(now, ghostNow);
  }
}
