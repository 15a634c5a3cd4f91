// A browser lays a page out for printing without letting Plotly redraw, so the drawing is made scalable instead.

import { findAll, listen } from "../shared/dom.js";

/** @type {Controller} */
export function graph({ element, signal }) {
  const layers = () => findAll(element, ".main-svg");
  function makeScalable() {
    for (const layer of layers())
      layer.setAttribute("viewBox", `0 0 ${layer.getAttribute("width")} ${layer.getAttribute("height")}`);
  }
  listen(window, "beforeprint", makeScalable, signal);
  listen(window, "afterprint", () => layers().forEach((layer) => layer.removeAttribute("viewBox")), signal);
}
