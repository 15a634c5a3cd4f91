// One scenario, kept in step with the server. One request is in flight at a time, and a drag skips to its latest value.

import { listen } from "../shared/dom.js";
import { postForArrays, Refusal } from "../shared/net.js";
import { valueAt } from "../shared/words.js";
import { durationOf, stageAt } from "../stage/moment.js";
import { Clock } from "./clock.js";
import { sayAdjusted } from "./notice.js";
import { saySpeedingUp } from "./speeding-up.js";

/** A value has settled when it has been let go of, and has not changed for this long. */
export const SETTLE_MS = 200;

/**
 * @typedef {object} Step One request, as `scenario_in` of cvdash/server/service.py reads it.
 * @property {Record<string, any>} body without a link or a scenario, it applies to the run on view
 * @property {string[]} paths what it changes; none if it replaces the whole scenario
 * @property {boolean} [gradual] whether more may follow at once, as in a drag
 */

/** @typedef {{field: string | null, message: string, shown: string, paths: string[], link?: string}} Refused */

export class SimulationClient {
  /** @type {View | null} The last good run. */
  view = null;
  /** @type {Refused | null} Why the last step was refused, until a good run comes. */
  refused = null;
  /** @type {{ghost: View | null, sideBySide: boolean, landscape: any, marks?: number[], fan?: any}} What else a stage shows. */
  extras = { ghost: null, sideBySide: false, landscape: null };
  /** @type {number | null} The time from which changes apply, if it is not the start of the run. */
  from = null;
  clock = new Clock();
  busy = false;
  /** @type {Step[]} */
  #steps = [];
  /** @type {(Step & {stop: AbortController}) | null} */
  #sending = null;
  #held = false;
  #unsettled = false;
  #timer = 0;
  #events = new EventTarget();

  /**
   * Calls back with every run, the present one included.
   * @param {(view: View) => void} listener
   * @param {AbortSignal} [signal]
   */
  onView(listener, signal) {
    this.#on("view", listener, signal);
    if (this.view) listener(this.view);
  }

  /**
   * @param {(refused: Refused) => void} listener
   * @param {AbortSignal} [signal]
   */
  onRefusal(listener, signal) {
    this.#on("refusal", listener, signal);
    if (this.refused) listener(this.refused);
  }

  /**
   * Calls back when a change, or a whole drag, is over and answered.
   * @param {() => void} listener
   * @param {AbortSignal} [signal]
   */
  onSettle(listener, signal) {
    this.#on("settle", listener, signal);
  }

  /**
   * Calls back with true when work begins, and false when none is left.
   * @param {(busy: boolean) => void} listener
   * @param {AbortSignal} [signal]
   */
  onBusy(listener, signal) {
    this.#on("busy", listener, signal);
    listener(this.busy);
  }

  /**
   * @param {(extras: SimulationClient["extras"]) => void} listener
   * @param {AbortSignal} [signal]
   */
  onExtras(listener, signal) {
    this.#on("extras", listener, signal);
    listener(this.extras);
  }

  /** @param {Partial<SimulationClient["extras"]>} extras */
  show(extras) {
    this.#tell("extras", Object.assign(this.extras, extras));
  }

  /** @param {number | null} time from which later changes apply; null for the whole run */
  changeFrom(time) {
    if (time !== this.from) this.#tell("from", (this.from = time));
  }

  /** @type {(listener: () => void, signal?: AbortSignal) => void} Calls back after `changeFrom`. */
  onFrom = (listener, signal) => this.#on("from", listener, signal);

  /**
   * The value that a change to this path would replace; undefined if the scenario has no such path.
   * @param {string} path
   */
  valueAt(path) {
    const { view, from } = this;
    return view ? valueAt(path, from ? stageAt(view, from).inForce : view) : undefined;
  }

  /** @param {string} path of a mark's time, whose controls are asked for */
  choose(path) {
    this.#tell("chosen", path);
  }

  /** @type {(listener: (path: string) => void, signal?: AbortSignal) => void} Calls back after `choose`. */
  onChosen = (listener, signal) => this.#on("chosen", listener, signal);

  /**
   * Goes on to another scenario. The answer in flight is still shown, so that calls in quick succession animate.
   * @param {string} link
   * @param {Record<string, unknown>} [changes]
   */
  open(link, changes = {}) {
    this.changeFrom(null);
    this.#steps = [{ body: { link, changes }, paths: [] }];
    this.#work();
  }

  /**
   * The same, but whatever was in flight is never shown.
   * @param {{link: string} | {scenario: unknown}} body
   */
  replace(body) {
    this.#sending?.stop.abort();
    this.#sending = null;
    this.#steps = [{ body, paths: [] }];
    this.#work();
  }

  /** @param {Record<string, unknown>} changes values by path */
  change(changes) {
    const paths = Object.keys(changes);
    const last = this.#steps.at(-1);
    const from = this.from || undefined;
    if (last?.gradual && String(last.paths) === String(paths) && last.body.from === from) this.#steps.pop();
    this.#steps.push({ body: { changes, from }, paths, gradual: true });
    this.#work();
  }

  /**
   * @param {string} list such as "candidates"
   * @param {{add: string} | {remove: string}} body
   * @param {{wholeRun?: boolean}} [options] whether to disregard `from`
   */
  edit(list, body, { wholeRun } = {}) {
    this.#steps.push({ body: { ...body, from: (!wholeRun && this.from) || undefined }, paths: [list] });
    this.#work();
  }

  /** Call it when a pointer goes down on a slider or a handle: nothing settles until the pointer is lifted. */
  hold() {
    const lifted = new AbortController();
    const release = () => {
      lifted.abort();
      this.#held = false;
      this.#settle(0);
    };
    for (const name of ["pointerup", "pointercancel", "blur"]) listen(window, name, release, lifted.signal);
    this.#held = true;
  }

  /** Forgets the run and any work in hand. Listeners stay, for the next scenario. */
  close() {
    this.#sending?.stop.abort();
    this.#sending = null;
    this.#steps = [];
    this.view = this.refused = null;
    this.changeFrom(null);
    this.show({ ghost: null, landscape: null, marks: undefined });
    this.clock.pause(1);
    this.#tell("close");
  }

  /**
   * @param {() => void} listener
   * @param {AbortSignal} [signal]
   */
  onClose(listener, signal) {
    this.#on("close", listener, signal);
  }

  /**
   * Whether a newer value for this path, or for any, is on its way, which an answer must not overwrite.
   * @param {string} [path]
   */
  awaits(path) {
    return [this.#sending, ...this.#steps].some((step) => step && (!path || step.paths.includes(path)));
  }

  /** The time at which the clock ends; 0 until there is a run. */
  get duration() {
    return this.view ? durationOf(this.view, this.extras.ghost) : 0;
  }

  /** Whether a change to part of the scenario is still unanswered. */
  get isChanging() {
    return [this.#sending, ...this.#steps].some((step) => step?.paths.length);
  }

  /** @type {(name: string, listener: (detail: any) => void, signal?: AbortSignal) => void} */
  #on = (name, listener, signal) => listen(this.#events, name, ({ detail }) => listener(detail), signal);

  /** @type {(name: string, detail?: unknown) => void} */
  #tell = (name, detail) => void this.#events.dispatchEvent(new CustomEvent(name, { detail }));

  /** @param {number} milliseconds */
  #settle(milliseconds) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.busy || this.#held || !this.#unsettled) return;
      this.#unsettled = false;
      this.#tell("settle");
    }, milliseconds);
  }

  /** @param {Step} step */
  async #send(step) {
    const { stop } = (this.#sending = { ...step, stop: new AbortController() });
    const earlier = this.view;
    const body = {
      ...(step.paths.length && { link: earlier?.link ?? "" }),
      ...step.body,
      voters: earlier?.voters,
      engine: earlier?.engine,
    };
    try {
      const view = await postForArrays("/ui/view", body, stop.signal, earlier).finally(() => (this.#sending = null));
      stop.signal.throwIfAborted();
      [this.view, this.refused] = [view, null];
      if (view.speedingUp) saySpeedingUp();
      sayAdjusted(this, view);
      this.#tell("view", view);
      const inOtherSpace = earlier?.scenario.dimensions !== view.scenario.dimensions;
      if (inOtherSpace || (this.from ?? 0) >= view.scenario.duration) this.changeFrom(null);
    } catch (error) {
      if (stop.signal.aborted) return;
      if (!(error instanceof Refusal)) return reportError(error);
      this.refused = { ...error.details, shown: error.message, paths: step.paths, link: step.body.link };
      this.#tell("refusal", this.refused);
    }
    this.#unsettled = true;
  }

  async #work() {
    if (this.busy) return;
    const before = this.view?.structure;
    this.#tell("busy", (this.busy = true));
    let gradual = false;
    for (let step; (step = this.#steps.shift()); gradual = Boolean(step.gradual)) await this.#send(step);
    this.#tell("busy", (this.busy = false));
    this.#settle(gradual && this.view?.structure === before ? SETTLE_MS : 0);
  }
}

/** @type {Map<string, SimulationClient>} */
const clients = new Map();

/**
 * The client of the `Simulation` with this id. It is made on first use, so components may appear in any order.
 * @param {string | object} id Dash gives a component its own id as text, and other ids as they were written
 */
export function clientOf(id) {
  const key = typeof id === "string" ? id : window.dash_component_api.stringifyId(id);
  if (!clients.has(key)) clients.set(key, new SimulationClient());
  return /** @type {SimulationClient} */ (clients.get(key));
}

/**
 * The scenario apart from some paths, as text: what work that varies those paths depends on.
 * @param {View} view
 * @param {string[]} varied
 */
export const heldFixed = (view, varied) =>
  JSON.stringify(Object.entries(view.values).filter(([path]) => !varied.includes(path)));
