// What every dcc.Graph needs of the browser: to let a finger scroll past it, and to fit the paper.

import { findAll, listen } from "../shared/dom.js";

/** @type {Controller} */
export function graph({ element, signal }) {
  // Plotly takes any touch for the start of a zoom, which stops the page from scrolling. A tap still reaches it, as a click.
  element.addEventListener("touchstart", (event) => event.stopPropagation(), { capture: true, passive: true, signal });

  // A browser lays a page out for printing without letting Plotly redraw, so the drawing is made scalable instead.
  const layers = () => findAll(element, ".main-svg");
  function makeScalable() {
    for (const layer of layers())
      layer.setAttribute("viewBox", `0 0 ${layer.getAttribute("width")} ${layer.getAttribute("height")}`);
  }
  listen(window, "beforeprint", makeScalable, signal);
  listen(window, "afterprint", () => layers().forEach((layer) => layer.removeAttribute("viewBox")), signal);
}
