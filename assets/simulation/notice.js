// What the server changed besides what was asked for. It stays until it is closed, or is no longer so.

import { el, iconButton, overlay, setText } from "../shared/dom.js";
import { say } from "../shared/words.js";

const [text, box] = [el("span"), el("div", { id: "adjusted", role: "status" })];
const close = iconButton("close", say("close"), () => box.remove());

/** @typedef {{set: Record<string, unknown>, message: string}} Adjustment See cvdash/scenario/soft.py. */

/** @type {{simulation: object, set: Record<string, unknown>} | null} */
let shown = null;

/**
 * @param {object} simulation whose run it is
 * @param {{adjusted?: Adjustment | null, values: Record<string, unknown>}} view
 */
export function sayAdjusted(simulation, { adjusted, values }) {
  if (adjusted) {
    shown = { simulation, set: adjusted.set };
    box.replaceChildren(text, close);
    overlay().append(box);
    setText(text, adjusted.message);
  } else if (shown?.simulation === simulation) {
    if (Object.entries(shown.set).some(([path, value]) => values[path] !== value)) box.remove();
  }
}

/**
 * Makes a change that the server said was needed, and says so if it was accepted.
 * @param {import("./client.js").SimulationClient} simulation
 * @param {Adjustment} adjusted
 */
export function adjust(simulation, adjusted) {
  const settled = new AbortController();
  simulation.onSettle(() => {
    settled.abort();
    if (simulation.view && !simulation.refused) sayAdjusted(simulation, { ...simulation.view, adjusted });
  }, settled.signal);
  simulation.change(adjusted.set);
}
