// What happens before Dash starts.

import {} from "../shared/color-scheme.js";
import { find } from "../shared/dom.js";
import { loadPlotly, touchScreen } from "../shared/plotly.js";
import { clientOf } from "../simulation/client.js";
import { setting } from "./address.js";
import { prepareDash } from "./dash-internals.js";
import { withStillPartsJoined } from "./still-parts.js";

/**
 * @param {any} part any part of a layout
 * @returns {any[]} our components in it
 */
function componentsIn(part) {
  if (Array.isArray(part)) return part.flatMap(componentsIn);
  if (!part?.props) return [];
  return [...(part.namespace === "cvdash" ? [part] : []), ...componentsIn(part.props.children)];
}

export function start() {
  const { layout, dependencies, postponed } = JSON.parse(find(document, "#cvdash-start").textContent);
  const outputs = dependencies.map((/** @type {any} */ { output }) => output).join();
  prepareDash(withStillPartsJoined(layout, outputs), dependencies, postponed);

  const ours = componentsIn(layout);
  for (const { type, props } of ours) {
    if (type !== "Simulation" || typeof props.id !== "string") continue;
    clientOf(props.id).replace(props.scenario ? { scenario: props.scenario } : { link: props.link ?? "" });
  }
  const hasCharts = ours.some(({ type, props }) => type === "Stage" || props.name === "graph");
  // A chart tries again if this fails.
  if (!touchScreen.matches && hasCharts) loadPlotly().catch(() => {});
  if (ours.some(({ props }) => props.name === "presenter"))
    document.documentElement.classList.toggle("presenting", setting("present") === "1");
  document.documentElement.classList.toggle(
    "embedded",
    ours.some(({ props }) => props.name === "embed-link"),
  );
}
