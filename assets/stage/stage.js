// @ts-nocheck
// A run on show: its sentence, its charts and its playback.

import { el, listen, setText } from "../shared/dom.js";
import { onTheme } from "../shared/theme.js";
import { inPlane, say } from "../shared/words.js";
import { Clock } from "../simulation/clock.js";
import { Electorate } from "./electorate.js";
import { Coordinates, Paths, Shares } from "./paths.js";
import { durationOf, momentOf } from "./moment.js";
import { ElectorateMap } from "./plane/map.js";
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

/** A part may have `show(scene)`, for each new run, and `tick(now, ghostNow, time)`, for each frame. */
const PARTS = {
  sentence: Sentence,
  electorate: Electorate,
  votes: Votes,
  transport: Transport,
  paths: Paths,
  shares: Shares,
};

/** The parts that another takes the place of, when a run is in the plane. */
const IN_PLANE = { electorate: ElectorateMap, paths: Coordinates };
const COMPANIONS = ["votes", "paths", "shares"];

export class Stage {
  #scene = { view: null, ghost: null, landscape: null };
  #ready = false;
  /** The stage that shows the ghost beside this one, if it is not drawn behind. */
  #twin = null;
  #options;
  /** Aborted when the run moves to the other space, and its parts are let go of. */
  #space = new AbortController();

  /**
   * Stages that are given one `clock` play as one. With `drags`, a simulation's client, starts and outlets can be
   * dragged on the chart. `slots` has elements to stand under the sentence (`notes`) and beside Play (`tools`).
   */
  constructor(host, { parts = Object.keys(PARTS), clock = new Clock(), drags, slots = {}, signal } = {}) {
    this.clock = clock;
    this.signal = signal;
    this.element = el("div", { class: "stage" });
    host.append(this.element);
    const redraw = () => this.#tick();
    this.#options = { clock, drags, slots, redraw, signal };
    signal?.addEventListener("abort", () => this.#space.abort());
    this.parts = Object.fromEntries(parts.map((name) => [name, this.#build(name, PARTS)]));
    clock.onTick(redraw, signal);
    onTheme(redraw, signal);
  }

  #build(name, kinds) {
    return new kinds[name](this.element, { ...this.#options, ...(name in IN_PLANE && { signal: this.#space.signal }) });
  }

  /** The charts by name, for export. Those of `Coordinates` are "paths-x" and "paths-y". */
  get charts() {
    const named = Object.entries(this.parts).map(([name, { chart, charts }]) => charts ?? (chart && { [name]: chart }));
    return Object.assign({}, ...named);
  }

  /** The stage that shows the pinned run side by side with this one, if there is one. */
  get twin() {
    return this.#twin?.stage;
  }

  get view() {
    return this.#scene.view;
  }

  /** A twin is given the duration of the stage that it stands beside, so that the two share their time axis. */
  get #duration() {
    return this.#scene.sharedDuration ?? durationOf(this.#scene.view, this.#ghost);
  }

  /** The other parts stay, so that the focus does. */
  #moveTo(plane) {
    this.#space.abort();
    this.#space = new AbortController();
    this.element.classList.toggle("plane", plane);
    for (const name of Object.keys(IN_PLANE).filter((name) => name in this.parts)) {
      const old = this.parts[name];
      this.parts[name] = this.#build(name, plane ? IN_PLANE : PARTS);
      old.element.replaceWith(this.parts[name].element);
    }
  }

  /** assets/stage/plane/plane.css makes the map as tall as the parts beside it. */
  #countCompanions({ scenario }) {
    const count = COMPANIONS.filter(
      (name) => name in this.parts && (name === "paths" || scenario.candidates.length),
    ).length;
    this.element.classList.toggle("with-companions", count > 0 && "electorate" in this.parts);
    this.element.style.setProperty("--companions", count);
  }

  /** A pinned run of the other space has no place on these charts. */
  get #ghost() {
    const { view, ghost } = this.#scene;
    return inPlane(ghost) === inPlane(view) ? ghost : null;
  }

  /**
   * Changes any of: the `view`; the `ghost`, another run to draw behind it on the same clock; and the `landscape`,
   * which is what /ui/landscape gives with the `link` that it was asked for. The last two may be null. With
   * `sideBySide`, the ghost gets charts of its own.
   */
  show(changes) {
    const { view } = Object.assign(this.#scene, changes);
    if (!view) return;
    this.#ready = false;
    if (inPlane(view) !== this.element.classList.contains("plane")) this.#moveTo(inPlane(view));
    if (inPlane(view)) this.#countCompanions(view);
    const [ghost, { sideBySide }] = [this.#ghost, this.#scene];
    this.#showBeside(sideBySide ? ghost : null);
    const scene = { ...this.#scene, ghost: this.#twin ? null : ghost, duration: this.#duration };
    for (const part of Object.values(this.parts)) part.show?.(scene);
    this.#ready = true;
    this.#tick();
    if (!changes.view) return;
    this.element.dataset.link = view.link;
    this.element.classList.remove("empty");
    this.element.classList.toggle("no-candidates", !view.scenario.candidates.length);
  }

  #showBeside(view) {
    const host = this.element.parentElement;
    if (view && !this.#twin) {
      const [parts, stop] = [Object.keys(this.parts).filter((name) => name !== "transport"), new AbortController()];
      listen(stop.signal, "abort", () => stage.element.remove());
      this.signal?.addEventListener("abort", () => stop.abort());
      const stage = new Stage(host, { parts, clock: this.clock, signal: stop.signal });
      stage.element.classList.add("twin");
      // The style sheet puts this word before the title of each part.
      stage.element.style.setProperty("--tag", JSON.stringify(say("pinned_tag")));
      this.element.before(stage.element);
      host.classList.add("side-by-side");
      this.#twin = { stage, stop };
    } else if (!view && this.#twin) {
      this.#twin.stop.abort();
      this.#twin = null;
      host.classList.remove("side-by-side");
    }
    const [twin, sharedDuration] = [this.twin, this.#duration];
    if (twin && (twin.view !== view || twin.#duration !== sharedDuration)) twin.show({ view, sharedDuration });
  }

  #tick() {
    const [{ view }, ghost] = [this.#scene, this.#ghost];
    if (!this.#ready) return;
    const time = this.clock.fraction * this.#duration;
    const [now, ghostNow] = [momentOf(view, time), ghost && !this.#twin ? momentOf(ghost, time) : null];
    for (const part of Object.values(this.parts)) part.tick?.(now, ghostNow, time);
  }
}
