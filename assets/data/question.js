// @ts-nocheck
// Where the file can be read in several ways, the reader asks. Each choice answers it.

import { button, el } from "../shared/dom.js";
import { orderEditor, scaleForm } from "./fields.js";
import { NONE, inPageWords, whole } from "./phrases.js";

const MOST_SHOWN = 60;
const FEW = 8;
const WITHOUT = {
  weight: ["No weight", "Every answer counts the same"],
  wave: ["No waves", "Take all answers together"],
  count: ["No counts", "Each row is one person"],
};

const choice = (title, details, onChoice) =>
  button(
    [el("strong", {}, title), ...details.filter(Boolean).map((text) => el("span", { class: "help" }, text))],
    onChoice,
  );

const choices = (buttons) => el("div", { class: "choices" }, buttons);

/** The likely columns with a taste of their cells; a search reaches all the others too. */
function columns({ field, choices: names, found }, reading) {
  const byName = new Map(found.columns.map((column) => [column.name, column]));
  const likely = names.filter((name) => byName.has(name)).map((name) => byName.get(name));
  const [list, rest] = [choices([]), el("p", { class: "help", role: "status" })];
  const [without, meaning] = WITHOUT[field] ?? [];

  function show(words) {
    const holds = ({ name, label }) => `${name} ${label}`.toLowerCase().includes(words);
    const matches = words ? found.columns.filter(holds) : likely;
    const buttons = matches.slice(0, MOST_SHOWN).map(({ name, label, samples }) => {
      const taste = samples.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true })).join(" · ");
      return choice(name, [label, taste], () => reading.correct(field, name));
    });
    list.replaceChildren(
      ...buttons,
      ...(without ? [choice(without, [meaning], () => reading.correct(field, NONE))] : []),
    );
    const more = matches.length - buttons.length;
    rest.textContent = more ? `${whole(more)} more; search to find them.` : matches.length ? "" : "No column matches.";
  }

  show("");
  const label = `Search all ${whole(found.columns.length)} columns`;
  const oninput = ({ target }) => show(target.value.trim().toLowerCase());
  const search = el("input", { type: "text", "aria-label": label, placeholder: label, oninput });
  return [
    el("p", { class: "help" }, "Each column is shown with its commonest cells."),
    likely.length > FEW && search,
    list,
    rest,
  ];
}

function scale({ choices: scales }, reading) {
  const named = (ends) => ends.replace(":", " to ").replaceAll("-", "−");
  return [
    el("p", { class: "help" }, "Choose the ends that people were offered. Answers outside them are dropped."),
    choices(scales.map((ends) => choice(named(ends), [], () => reading.correct("scale", ends)))),
    el("div", { class: "row" }, "Another scale:", scaleForm([], "asked scale", reading)),
  ];
}

const order = ({ choices: answers }, reading) =>
  orderEditor(
    answers.map((text) => ({ text, used: true })),
    "asked order",
    reading,
  );

const reverse = (_, reading) =>
  choices([
    choice("Yes, low answers are the right", ["1 is the most conservative"], () => reading.correct("reverse", true)),
    choice("No, low answers are the left", ["1 is the most liberal"], () => reading.correct("reverse", false)),
  ]);

const sheet = ({ choices: names }, reading) =>
  choices(names.map((name) => choice(name, [], () => reading.correct("sheet", name))));

export function questionBox(asked, reading) {
  const answers = { scale, order, reverse, sheet }[asked.field] ?? columns;
  const heading = el("h4", { tabindex: -1 }, inPageWords(asked.question));
  return el(
    "div",
    { class: "question stack", role: "group", "aria-label": "Question" },
    heading,
    answers(asked, reading),
  );
}
