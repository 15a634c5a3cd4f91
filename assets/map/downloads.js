// The buttons that save a map: as a table, as an image, or as the script that makes it.

import { imageOf } from "../chart/image.js";
import { button, download, el, setText } from "../shared/dom.js";
import { post } from "../shared/net.js";

/**
 * @param {import("./outcomes.js").Outcomes} map
 * @param {any} words `downloads` has a label for each file ending, and `sizes` one for each size of an image
 * @param {() => object} question what is on show, as /ui/map_script reads it
 */
export function downloads(map, words, question) {
  const options = words.sizes.map((/** @type {string[]} */ [name, label]) => new Option(label, name));
  const size = el("select", { "aria-label": words.size }, options);

  /** @param {string} format */
  async function save(format) {
    if (format === "csv") download(map.csv(), "cvdash-map.csv");
    else if (format !== "py") download(await imageOf(map.chart, format, size.value), `cvdash-map.${format}`);
    else {
      const read = (/** @type {Response} */ response) => response.blob();
      download(await post("/ui/map_script", question(), { read }), "cvdash_map.py");
    }
  }

  const buttons = Object.entries(words.downloads).map(([format, label]) =>
    button(label, () => save(format).catch((error) => setText(map.problem, error.message)), { class: "quiet small" }),
  );
  return el("span", { class: "save" }, buttons, size);
}
