// @ts-nocheck
// The bundled surveys: a card each, in which every wave is a link to Explore.

import { button, el } from "../shared/dom.js";
import { exploreAnchor, histogramLink } from "./explore.js";
import { bars, ends, inWords, legend, tallest } from "./histogram.js";

/** A table's title is its collector's name, a colon, and what was asked. */
export const titleParts = (dataset) => dataset.title.split(": ");

function card({ dataset, edges, waves }, fitting) {
  const [name, subject] = titleParts(dataset);
  const top = tallest(
    edges,
    waves.map((wave) => wave.weights),
  );
  const preview = el("div", { class: "wave-preview" });
  const links = waves.map((wave) =>
    exploreAnchor(histogramLink(edges, wave.weights), wave.label, {
      "aria-label": `${wave.label}, ${name}: open in Explore`,
      onpointerenter: () => show(wave),
      onfocus: () => show(wave),
    }),
  );

  function show(wave) {
    const answers = wave.respondents ? `, ${wave.respondents.toLocaleString("en")} answers` : "";
    const picture = bars({ edges, weights: wave.weights, outline: waves[0].weights, top });
    preview.replaceChildren(
      legend(["filled", wave.label + answers], ["outline", waves[0].label]),
      el("div", { class: "canvas", role: "img", "aria-label": `${wave.label}. ${inWords(wave.weights)}` }, picture),
      ends("Liberal", "Conservative"),
    );
    links.forEach((link, at) => link.classList.toggle("shown", waves[at] === wave));
  }

  show(waves.at(-1));
  return el(
    "article",
    { class: "card table-card" },
    el("header", {}, el("h3", {}, name), el("p", { class: "help subject" }, subject)),
    preview,
    el(
      "div",
      {},
      el("p", { class: "prompt" }, "Choose a year to open it in Explore"),
      el("div", { class: "years" }, links),
    ),
    button("Fit the model to these waves", () => fitting.choose(dataset.name)),
    el("footer", { class: "help" }, el("p", {}, dataset.credit), el("p", {}, dataset.caveats)),
  );
}

export const tablesPanel = (tables, fitting) =>
  el(
    "div",
    { class: "table-cards" },
    tables.map((table) => card(table, fitting)),
  );
