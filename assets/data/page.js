// @ts-nocheck
// The data page: four sources of an electorate, and a fit to any that has waves.

import { drawingPanel } from "./drawing.js";
import { Fitting } from "./fitting.js";
import { pastePanel } from "./paste.js";
import { tablesPanel } from "./tables.js";
import { Tabs } from "./tabs.js";
import { uploadPanel } from "./upload.js";
import { COLORS } from "../shared/declared.js";

export function dataPage() {
  const page = document.querySelector(".page");
  const host = page.querySelector("#data-sources");
  const tables = JSON.parse(host.dataset.tables);
  const largestFile = Number(host.dataset.largestFile);
  page.style.setProperty("--voters", COLORS.voters);

  const fitting = new Fitting(page.querySelector("#data-fit"), tables);
  const tabs = new Tabs(host, "Where the electorate comes from", [
    {
      name: "surveys",
      title: "Public surveys",
      hint: "Fifty years of American opinion",
      glyph: "M4 20V12M9.3 20V5M14.7 20V9M20 20v-5",
      panel: tablesPanel(tables, fitting),
    },
    {
      name: "draw",
      title: "Draw",
      hint: "Any shape that you like",
      glyph: "M3 19c4 0 3-13 6.5-13s2 9 4.5 9 1.5-5 3.5-5 1.5 9 4 9",
      panel: drawingPanel(),
    },
    {
      name: "paste",
      title: "Paste answers",
      hint: "A column, or a show of hands",
      glyph: "M9 5H6v16h12V5h-3M9 3h6v4H9zM9.5 12h5M9.5 16h5",
      panel: pastePanel(largestFile, fitting),
    },
    {
      name: "upload",
      title: "Upload a file",
      hint: "CSV, Excel, Stata or SPSS",
      glyph: "M12 16V4M7 9l5-5 5 5M4 15v5h16v-5",
      panel: uploadPanel(largestFile, fitting, () => tabs.show("upload")),
    },
  ]);
}
