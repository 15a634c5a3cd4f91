// The Control component.

import { useMounted } from "../shared/react.js";
import { clientOf } from "../simulation/client.js";
import { mountControl } from "./control.js";

/** @param {{id?: string, simulation: string | object, path: string, compact?: boolean}} props */
export function Control({ id, simulation, path, compact }) {
  const ref = useMounted(
    (element, signal) => mountControl(element, clientOf(simulation), path, { compact, signal }),
    [simulation, path, compact],
  );
  return React.createElement("div", { id, ref, className: "cvdash component" });
}
