// @ts-nocheck
// The map of outcomes, on the scenario that Explore has.

import { button, download, el } from "../shared/dom.js";
import { imageOf } from "../chart/image.js";
import { heldFixed } from "../simulation/client.js";
import { Axes } from "./axes.js";
import { Cursor } from "./cursor.js";
import { Diagram } from "./diagram.js";
import { Phases } from "./phases.js";
import { exploreAddress, Preview } from "./preview.js";

// While a slider is dragged, new work waits for it to rest.
const REST_MS = 150;
const HOW = matchMedia("(pointer: coarse)").matches
  ? "Every point is a whole run. Tap one to preview it below."
  : "Every point is a whole run. Point at one to preview it, click to open it, and drag to zoom in.";

function downloads(map) {
  const save = (label, make) =>
    button(label, async () => download(await make(), `cvdash-map.${label.toLowerCase()}`), {
      class: "quiet small save",
    });
  return [
    save("CSV", () => map.csv()),
    ...["png", "svg"].map((format) => save(format.toUpperCase(), () => imageOf(map.chart, format))),
  ];
}

export function mapPage({ simulation: live }) {
  const [page, sheet] = [document, el("div", { class: "sheet" })];
  page.querySelector("#atlas").append(el("p", { class: "how help" }, HOW), sheet);

  const axes = new Axes(page.querySelector("#map-controls"), live, () => refresh(0));
  const zoomOut = button("Zoom out", () => axes.zoomOut(), { class: "quiet small" });
  const maps = [Diagram, Phases].map((Kind) => {
    const map = new Kind(sheet, { onZoom: (...ranges) => axes.zoom(ranges), onFrame: () => cursor.draw() });
    const cursor = new Cursor(map, {
      onPoint: (changes) => preview.show(live.view, changes),
      onOpen: (changes) => location.assign(exploreAddress(live.view.link, changes)),
    });
    map.chart.caption.append(...downloads(map));
    map.chart.element.hidden = true;
    return { map, cursor };
  });
  const preview = new Preview(sheet);
  let [asked, waiting] = [null, 0];

  function refresh(rest) {
    const { view } = live;
    const { map, cursor } = maps[axes.spans.length - 1];
    for (const other of maps) other.map.chart.element.hidden = other.map !== map;
    map.chart.note.after(zoomOut);
    zoomOut.hidden = !axes.earlier.length;
    cursor.rest(view.values);
    preview.show(view);
    if (map.coloring && map.coloring !== axes.coloring) {
      map.coloring = axes.coloring;
      map.draw();
    }
    const question = heldFixed(view, axes.paths) + axes.texts;
    if (question === asked) return;
    for (const other of maps) other.map.stop();
    clearTimeout(waiting);
    waiting = setTimeout(() => map.show(view.link, axes.texts, view), asked ? rest : 0);
    asked = question;
  }
  live.onView(() => refresh(REST_MS));
}
