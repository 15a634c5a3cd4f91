// The Stage component.

import { el } from "../shared/dom.js";
import { useMounted } from "../shared/react.js";
import { clientOf } from "../simulation/client.js";
import { Stage as Charts } from "./stage.js";

/** @type {WeakMap<object, any>} The newest stage of each simulation's client, for exporting what it shows. */
export const stages = new WeakMap();

/**
 * @typedef {object} Props See cvdash/components/stage.py.
 * @property {string} [id]
 * @property {string | object} simulation
 * @property {string[]} parts
 * @property {boolean} [draggable]
 * @property {string | object} [clock]
 * @property {any} [notes]
 * @property {any} [tools]
 */

/** @param {Props} props */
export function Stage({ id, simulation, parts, draggable, clock, notes, tools }) {
  // React fills these two, and the stage places them.
  const [slots] = React.useState(() => ({
    notes: el("div", { class: "notes" }),
    tools: el("div", { class: "extras" }),
  }));
  const ref = useMounted(
    (element, signal) => {
      const client = clientOf(simulation);
      const options = { parts, slots, signal, clock: clientOf(clock ?? simulation).clock, drags: draggable && client };
      const stage = new Charts(element, /** @type {any} */ (options));
      stages.set(client, stage);
      client.onExtras((extras) => stage.show(extras), signal);
      client.onView((view) => stage.show({ view }), signal);
      client.onBusy((busy) => stage.element.classList.toggle("working", busy), signal);
      client.onClose(() => stage.element.classList.add("empty"), signal);
      signal.addEventListener("abort", () => stage.element.remove());
    },
    [simulation, parts, draggable, clock],
  );
  return React.createElement(
    React.Fragment,
    null,
    React.createElement("div", { id, ref, className: "cvdash component" }),
    ReactDOM.createPortal(notes, slots.notes),
    ReactDOM.createPortal(tools, slots.tools),
  );
}
