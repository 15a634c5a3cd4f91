// The Simulation component: it passes a callback's writes on to the client, and reports what has settled.

import { useLatest } from "../shared/react.js";
import { clientOf, SETTLE_MS } from "./client.js";

/**
 * @typedef {object} Props See cvdash/components/simulation.py.
 * @property {string} id
 * @property {object | null} [scenario]
 * @property {string | null} [link]
 * @property {number | null} [time]
 * @property {boolean} [playing]
 * @property {(props: object) => void} setProps
 */

const same = (/** @type {unknown} */ one, /** @type {unknown} */ other) =>
  JSON.stringify(one) === JSON.stringify(other);

/** Keeps one mounted component and its client in step. */
class Binding {
  /** @type {Record<string, unknown>} The properties as they were last seen or reported. Any other value is a write. */
  #known = {};
  /** @type {number | null} A time that was written, until there is a run to find it in. */
  #wantedTime = null;
  #wantedPlaying = false;
  #begun = false;
  #timer = 0;
  #unmounted = new AbortController();
  #props;

  /** @param {{current: Props}} props */
  constructor(props) {
    this.#props = props;
    const { signal } = this.#unmounted;
    const client = (this.client = clientOf(props.current.id));
    client.onView(() => this.#moveClock(), signal);
    client.onSettle(() => this.#reportRun(), signal);
    client.clock.onChange(() => {
      // Scrubbing is a drag too.
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#reportClock(), client.clock.playing ? 0 : SETTLE_MS);
    }, signal);
  }

  /** @param {Props} props */
  take({ scenario, link, time, playing }) {
    const [known, { client }] = [this.#known, this];
    this.#known = { scenario, link, time, playing };
    // The dashboard asks for its first run before Dash starts.
    const early = !this.#begun && (client.awaits() || client.view || client.refused);
    if (early) this.#timer = setTimeout(() => client.busy || this.#reportRun());
    else if (scenario != null && scenario !== known.scenario) this.#write({ scenario }, client.view?.scenario);
    else if (link != null && link !== known.link) this.#write({ link }, client.view?.link);
    else if (!this.#begun) client.replace({ link: "" });
    this.#begun = true;
    if (typeof time === "number" && time !== known.time) this.#wantedTime = time;
    if (Boolean(playing) !== Boolean(known.playing)) {
      this.#wantedPlaying = Boolean(playing);
      if (!playing) client.clock.pause();
    }
    if (!client.busy) this.#moveClock();
  }

  /**
   * @param {{link: string} | {scenario: unknown}} body
   * @param {unknown} onView the same thing, of the run on view
   */
  #write(body, onView) {
    const { client } = this;
    if (client.busy || client.refused || !same(Object.values(body)[0], onView)) client.replace(body);
    else queueMicrotask(() => this.#reportRun());
  }

  #moveClock() {
    const { view, clock } = this.client;
    if (!view) return;
    if (this.#wantedTime !== null) clock.seek(this.#wantedTime / this.client.duration || 0);
    if (this.#wantedPlaying) clock.play();
    [this.#wantedTime, this.#wantedPlaying] = [null, false];
  }

  #reportRun() {
    const { view, refused } = this.client;
    const run = view && { scenario: view.scenario, link: view.link, final: view.final, structure: view.structure };
    this.#report({ ...run, error: refused && { field: refused.field, message: refused.message } });
    // The playhead is a fraction of the run, so a new duration moves it.
    if (this.#known.time != null && !this.client.clock.playing) this.#reportClock();
  }

  #reportClock() {
    const { view, clock } = this.client;
    if (!view) return;
    const time = Number((clock.fraction * this.client.duration).toPrecision(12));
    this.#report(clock.playing ? { playing: true } : { playing: false, time });
  }

  /** @param {Record<string, unknown>} values */
  #report(values) {
    if (this.#unmounted.signal.aborted) return;
    const props = /** @type {any} */ (this.#props.current);
    const changed = Object.entries(values).filter(([name, value]) => !same(value, props[name] ?? null));
    Object.assign(this.#known, Object.fromEntries(changed));
    if (changed.length) props.setProps(Object.fromEntries(changed));
  }

  close() {
    this.#unmounted.abort();
    clearTimeout(this.#timer);
    this.client.close();
  }
}

/** @param {Props} props */
export function Simulation(props) {
  const latest = useLatest(props);
  const binding = React.useRef(/** @type {Binding | null} */ (null));
  React.useLayoutEffect(() => {
    const bound = (binding.current = new Binding(latest));
    return () => bound.close();
  }, [props.id]);
  React.useLayoutEffect(
    () => binding.current?.take(props),
    [props.id, props.scenario, props.link, props.time, props.playing],
  );
  return null;
}
