// @ts-nocheck
// Answers pasted or typed, and read as they come.

import { button, el } from "../shared/dom.js";
import { remembered } from "./memory.js";
import { Reading } from "./reading.js";

const REST_MS = 500;
const EXAMPLES = {
  Numbers: "2 3 3 4 1 5 4 6 2 4 7 3 5 4 6 2 4 5".replaceAll(" ", "\n"),
  Words: "Liberal\nModerate\nVery conservative\nModerate\nDon't know\nVery liberal\nConservative\nLiberal\nModerate",
  "A show of hands": "answer,hands\nFar left,2\nLeft,9\nCentre,7\nRight,8\nFar right,3",
  "Several waves": [
    "position,2010,2015,2020,2025",
    "Very liberal,14,9,5,3",
    "Liberal,22,25,26,24",
    "Moderate,27,32,38,44",
    "Conservative,24,26,26,26",
    "Very conservative,13,8,5,3",
  ].join("\n"),
};

export function pastePanel(largestFile, fitting) {
  const reading = new Reading("pasted", largestFile, fitting);
  const waiting = el(
    "p",
    { class: "card waiting help" },
    "What was read will appear here, for you to check and correct.",
  );
  const text = el("textarea", { id: "pasted", rows: 12, spellcheck: "false", wrap: "off", oninput: edited });
  let timer = null;
  let fresh = false;

  function read(corrections) {
    const empty = !text.value.trim();
    clearTimeout(timer);
    fresh = false;
    waiting.hidden = !empty;
    if (empty) reading.close();
    else reading.open(new Blob([text.value]), "Your pasted answers", corrections);
  }

  /** Corrections outlast the typing of another answer, but not a new paste, to which they may not apply. */
  function edited({ inputType }) {
    const typed = /^(insertText|insertLineBreak|insertCompositionText|delete)/.test(inputType);
    fresh ||= !typed || !text.value.trim();
    reading.outdate();
    clearTimeout(timer);
    timer = setTimeout(() => read(fresh ? {} : reading.corrections), typed ? REST_MS : 0);
  }

  function fill(answers, corrections) {
    text.value = answers;
    read(corrections);
  }

  const kept = remembered("pasted", () => [text.value, reading.corrections]);
  if (kept) fill(...kept);
  const examples = Object.entries(EXAMPLES).map(([name, answers]) =>
    button(name, () => fill(answers, {}), { class: "small" }),
  );
  return el(
    "div",
    { class: "pasting" },
    el(
      "div",
      { class: "card stack" },
      el("h3", {}, el("label", { for: text.id }, "Answers, one to a line")),
      el(
        "p",
        { class: "help" },
        "Where each person stands, as a number or in words. Cells copied from a spreadsheet work too.",
      ),
      text,
      el("p", { class: "help" }, "Or try a made-up example:"),
      el("div", { class: "row" }, examples),
      el("p", { class: "help" }, "The server reads your answers, and neither stores nor logs them."),
    ),
    waiting,
    reading.element,
  );
}
