// The outcome along the slider in use, so that a jump can be seen coming.

import { byCoordinate } from "../map/page.js";
import { el, find, listen } from "../shared/dom.js";
import { pause, post, Refusal, retryAfter } from "../shared/net.js";
import { badge } from "../shared/symbols.js";
import { fieldAt, filled, nameOf, valueAt } from "../shared/words.js";
import { heldFixed } from "../simulation/client.js";
import { keepRoomFor } from "./strip-key.js";

// It is asked for only once the charts have rested this long.
const REST_MS = 250;
const LONGEST_KEY = 5;
// A band of one slider step would be named in the key, and be too thin to see.
const NARROWEST_PIXELS = 4;

/** @typedef {{from: number, label: string, words: string, color: string}} Band See cvdash/charts/outcomes.py. */

/** @type {Controller} */
export function strip({ element, simulation, options, signal }) {
  const bar = el("div", { class: "strip", "aria-hidden": "true" });
  const key = el("p", { class: "strip-key help" });
  keepRoomFor(key, signal);
  let [path, asked, asking] = [options.first, "", new AbortController()];
  // A server with no room says when to ask again. That holds for every strip, or each drag would ask anew.
  let quietUntil = 0;

  /** @param {Band[]} bands */
  function draw(bands) {
    const [low, high] = fieldAt(path, simulation.view).slider;
    const starts = [...bands.map(({ from }) => (100 * (from - low)) / (high - low)), 100];
    /** @type {(band: Band, index: number) => HTMLElement} */
    const stretch = ({ words, color }, index) => {
      const left = `min(${starts[index]}%, ${starts[index + 1]}% - ${NARROWEST_PIXELS}px)`;
      return el("i", { style: `left: ${left}; background: ${color}`, title: words });
    };
    bar.classList.remove("stale");
    bar.replaceChildren(...bands.map(stretch));
    const kinds = new Map(bands.map(({ label, color }) => [label, color]));
    const swatches = [...kinds].map(([label, color]) => el("span", {}, badge({ symbol: "square", color }), label));
    const shown = kinds.size > LONGEST_KEY ? [filled(options.many, { count: kinds.size })] : swatches;
    const spoken = [
      filled(options.heading, { name: nameOf(path, simulation.view) }),
      ...bands.map(({ words }) => words),
    ];
    const forReaders = el("span", { class: "visually-hidden" }, spoken.join(". "));
    key.replaceChildren(
      ...(bands.length ? [el("b", { "aria-hidden": "true" }, options.short), forReaders, ...shown] : []),
    );
  }

  /** While changes apply from a later time, the strip is along the value of the change that the slider makes. */
  function question() {
    const [{ link, scenario }, { from }] = [/** @type {View} */ (simulation.view), simulation];
    if (!bar.closest(".later")) return { link, path };
    const index = scenario.timeline.findIndex((/** @type {any} */ each) => each.time === from && each.path === path);
    const changes = { [path]: fieldAt(path, simulation.view).slider[1] };
    return { link, from, changes, path: `timeline.${index < 0 ? scenario.timeline.length : index}.value` };
  }

  /** @param {AbortSignal} signal */
  async function ask(signal) {
    /** @param {Response} response */
    function read(response) {
      if (response.status !== 204) return response.json();
      quietUntil = performance.now() + retryAfter(response);
      return null;
    }
    for (;;) {
      await pause(Math.max(REST_MS, quietUntil - performance.now()), signal);
      const answer = !simulation.busy && (await post("/ui/strip", question(), { signal, read }));
      if (answer) return draw(answer.bands);
    }
  }

  function refresh() {
    const { view } = simulation;
    if (!view) return;
    const trackOf = () => valueAt(path, view) !== undefined && find(element, `.control[data-path="${path}"] .track`);
    if (!trackOf()) path = options.first;
    if (bar.parentNode !== trackOf()) {
      draw([]);
      trackOf().append(bar, key);
      asked = "";
    }
    const { path: varied, from } = question();
    const held = `${from} ${heldFixed(byCoordinate(view), [varied])}`;
    if (asked === held) return;
    asked = held;
    bar.classList.add("stale");
    asking.abort();
    asking = new AbortController();
    ask(asking.signal).catch((error) => {
      if (error instanceof Refusal) draw([]);
      else if (error.name !== "AbortError") throw error;
    });
  }

  /** @param {{target: Element}} event */
  function follow({ target }) {
    const control = /** @type {HTMLElement | null} */ (target.closest(".control:has(.track)"));
    if (!control) return;
    path = control.dataset.path;
    refresh();
  }

  for (const name of ["focusin", "input"]) listen(element, name, follow, signal);
  simulation.onView(refresh, signal);
  // The controls say first whether they now make a later change.
  simulation.onFrom(() => queueMicrotask(refresh), signal);
}
