// The button that shows each candidate's vote landscape.

import { keepSetting, setting } from "../page/address.js";
import { find, listen, setText } from "../shared/dom.js";
import { filled } from "../shared/words.js";
import { followLandscapes } from "../simulation/landscapes.js";

/** @type {Controller} */
export function landscapeToggle({ element, simulation, options, signal }) {
  const toggle = find(element, "button");
  /** @type {AbortController | null} */
  let following = null;

  /** @param {string} text */
  function complain(text) {
    const line = find(document, `#${options.line}`);
    if (line) setText(line, text);
  }

  /** @param {object | null} landscape an empty one makes room for the second axis */
  function show(landscape) {
    complain("");
    const explanation = find(document, `#${options.explanation}`);
    explanation?.toggleAttribute("hidden", !landscape);
    if (explanation) setText(explanation, simulation.view?.climbs.about ?? "");
    simulation.show({ landscape });
  }

  /** @param {boolean} on */
  function turn(on) {
    following?.abort();
    following = on ? new AbortController() : null;
    toggle.setAttribute("aria-pressed", on);
    if (on !== (setting("landscape") === "1")) keepSetting("landscape", on);
    show(on ? {} : null);
    const refused = (/** @type {string} */ message) => complain(filled(options.refused, { message }));
    if (following) followLandscapes(simulation, show, refused, following.signal);
  }

  listen(toggle, "click", () => turn(!following), signal);
  listen(signal, "abort", () => following?.abort());
  turn(setting("landscape") === "1");
}
