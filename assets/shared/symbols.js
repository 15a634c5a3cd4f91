// Who looks like what.

import { OUTLINES } from "./declared.js";
import { svg } from "./dom.js";

/** @param {{symbol: string, color: string}} look */
export const badge = ({ symbol, color }) =>
  svg(
    "svg",
    { viewBox: "-1.6 -1.6 3.2 3.2", class: "badge", "aria-hidden": "true", color },
    svg("path", { d: OUTLINES[symbol] }),
  );

/** @param {View} view */
export const looksIn = (view) => view.looks;
