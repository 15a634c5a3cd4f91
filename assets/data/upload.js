// @ts-nocheck
// Choosing a file, or dropping it anywhere on the page.

import { button, el } from "../shared/dom.js";
import { Reading, megabytes } from "./reading.js";

const PRIVACY =
  "Your file is neither stored nor logged. The server reads it in memory and forgets it; " +
  "this page sends it again with each correction.";

function takeDrops(zone, take) {
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.add("ready");
  });
  addEventListener("dragleave", () => zone.classList.remove("ready"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("ready");
    take(event.dataTransfer.files);
  });
}

export function uploadPanel(largestFile, fitting, reveal) {
  const reading = new Reading("uploaded", largestFile, fitting, { newTab: true });
  const picker = el("input", { type: "file", hidden: true, onchange: () => take(picker.files) });
  const zone = el(
    "div",
    { class: "card drop-zone" },
    button("Choose a file", () => picker.click(), { class: "primary" }),
    el("h3", {}, "or drop one here"),
    el(
      "p",
      { class: "help kinds" },
      `CSV, TSV, Excel, Stata or SPSS, up to ${megabytes(largestFile)}. It may have a row for each respondent, ` +
        "or be a table of counts or shares. Weights and waves are optional.",
    ),
    el("p", { class: "help" }, PRIVACY),
    picker,
  );

  function take([file, ...more]) {
    if (!file) return;
    reveal();
    zone.classList.add("used");
    if (more.length) reading.refuse("Several files", "Drop one file at a time.");
    else reading.open(file, file.name, {});
    // Or choosing the same file, once mended, would be no change.
    picker.value = "";
  }

  takeDrops(zone, take);
  addEventListener("dragenter", (event) => event.dataTransfer?.types.includes("Files") && reveal());
  return el("div", { class: "stack" }, zone, reading.element);
}
