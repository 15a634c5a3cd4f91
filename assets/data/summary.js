// @ts-nocheck
// What was read: the histogram, what to doubt, and every row that was left out.

import { button, el } from "../shared/dom.js";
import { decimal } from "../page/interim.js";
import { placeable } from "./corrections.js";
import { exploreButton, histogramLink } from "./explore.js";
import { select } from "./fields.js";
import { ends, labelledBars, tallest } from "./histogram.js";
import { LABELS, counted, inPageWords, whole } from "./phrases.js";

// The correction that can bring rows back, by the reader's reason for dropping them.
const REMEDIES = [
  [/^(non-answer|outside the scale): [-\d.]+$/, "scale"],
  [/^(non-answer|not in the order): /, "order"],
  [/^no weight/, "weight"],
  [/^no wave/, "wave"],
  [/^no count/, "count"],
  [/^more cells/, "separator"],
];

export const rowsUsed = ({ valid, rows }) => `${whole(valid)} of ${counted(rows, "row")} used.`;

function droppedRows(survey, reading) {
  const { dropped, rows, valid } = survey;
  if (rows === valid) return el("p", { class: "help" }, "No row was dropped.");
  const named = reading.corrections.missing?.split(/[,;]/).map((code) => code.trim()) ?? [];
  const lines = Object.entries(dropped)
    .sort(([, one], [, other]) => other - one)
    .map(([reason, count]) => {
      const chosen = named.some((code) => reason === `non-answer: ${code}`);
      const field = chosen ? "missing" : REMEDIES.find(([pattern]) => pattern.test(reason))?.[1];
      const attributes = { class: "quiet small", "aria-label": `Change ${LABELS[field]}, for ${reason}` };
      const possible = field === "order" ? placeable(survey) : field;
      const change = possible && button("Change", () => reading.pointAt(field), attributes);
      return el("tr", {}, el("td", {}, whole(count)), el("td", {}, reason), el("td", {}, change));
    });
  const caption = el("caption", {}, `${counted(rows - valid, "row")} dropped`);
  return el("table", { class: "dropped" }, caption, el("tbody", {}, lines));
}

function doubts({ basis, warnings, scale }, reading) {
  const notes = warnings.map((warning) => el("p", { class: "notice" }, inPageWords(warning)));
  if (basis.direction !== "assumed") return notes;
  const settle = (text, reverse) => button(text, () => reading.correct("reverse", reverse), { class: "small" });
  const assumed = el("span", {}, `Nothing says which end is the left, so ${scale[0]} was assumed to be.`);
  return [
    el("p", { class: "notice row" }, assumed, settle("That is correct", false), settle("Swap the ends", true)),
    ...notes,
  ];
}

export function summaryOf(survey, reading) {
  const { edges, labels, waves } = survey;
  const several = waves.length > 1;
  const [figure, exit] = [el("div"), el("div")];
  const top = tallest(
    edges,
    waves.map((wave) => wave.weights),
  );

  function show(label) {
    reading.view.wave = label;
    const { weights, mean, respondents } = waves.find((wave) => wave.label === label) ?? survey;
    const people = respondents === null ? "Shares" : counted(respondents, "answer");
    const facts = `${people}, ${survey.weight ? "weighted " : ""}mean ${decimal(mean, 4)}`;
    figure.replaceChildren(labelledBars({ edges, labels, weights, top }), ends("← Left", "", "Right →"));
    caption.textContent = facts;
    exit.replaceChildren(exploreButton(histogramLink(edges, weights), reading.newTab));
  }

  const caption = el("p", { class: "help facts" });
  const options = [["", `All ${waves.length} waves together`], ...waves.map(({ label }) => [label, label])];
  const chooser =
    several && select("shown wave", options, reading.view.wave, show, { "aria-label": "Wave to start from" });
  show(reading.view.wave);
  return el(
    "div",
    { class: "stack summary" },
    el(
      "div",
      { class: "spread" },
      el("div", { class: "row" }, el("h4", { tabindex: -1 }, "What was read"), caption),
      chooser,
    ),
    figure,
    doubts(survey, reading),
    el("div", { class: "row onward" }, exit, several && button("Fit the model to these waves", () => reading.fit())),
    droppedRows(survey, reading),
  );
}
