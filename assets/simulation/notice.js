// What the server changed besides what was asked for. It stays until it is closed, or is no longer so.

import { el, iconButton, overlay, setText } from "../shared/dom.js";
import { say } from "../shared/words.js";

const [text, box] = [el("span"), el("div", { id: "adjusted", role: "status" })];
const close = iconButton("close", say("close"), () => box.remove());
/** @type {{simulation: object, set: Record<string, unknown>} | null} */
let shown = null;

/**
 * @param {object} simulation whose run it is
 * @param {View} view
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
