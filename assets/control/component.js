// The Control component.

import { useMounted } from "../shared/react.js";
import { clientOf } from "../simulation/client.js";
import { control } from "./control.js";

/** @param {{id?: string, simulation: string | object, path: string, compact?: boolean}} props */
export function Control({ id, simulation, path, compact }) {
  const ref = useMounted(
    (element, signal) =>
      element.replaceChildren(control(clientOf(simulation), path, /** @type {any} */ ({ compact, signal }))),
    [simulation, path, compact],
  );
  return React.createElement("div", { id, ref, className: "cvdash component" });
}
