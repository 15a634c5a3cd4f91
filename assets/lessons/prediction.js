// @ts-nocheck
// The question that a step asks before it shows anything. An answer lasts as long as the tab, for going back.

import { button, el, newId } from "../shared/dom.js";
import { build } from "./prose.js";

const SKIPPED = -1;

function remembered(key, choice) {
  try {
    if (choice === undefined) return JSON.parse(sessionStorage.getItem(key));
    sessionStorage.setItem(key, JSON.stringify(choice));
  } catch {
    // A browser that refuses storage only asks again.
  }
  return null;
}

/** Calls `onAnswer` once: with the verdict's element if the reader has just answered, or with null if they had before. */
export function ask(host, { question, choices, answer }, onAnswer) {
  const [id, key] = [newId(), `prediction ${JSON.stringify([question, choices])}`];
  const buttons = choices.map((words, k) => button(el("span", {}, build(words)), () => choose(k), { class: "choice" }));
  const skip = button("Skip, and show me", () => choose(SKIPPED), { class: "quiet small" });
  const verdict = el("p", { class: "verdict", tabindex: -1, hidden: true });
  const heading = el("p", { class: "question", id }, el("small", {}, "Predict"), " ", build(question));
  host.append(
    el("div", { class: "prediction card", role: "group", "aria-labelledby": id }, heading, buttons, skip, verdict),
  );

  function forget() {
    remembered(key, null);
    location.reload();
  }

  function mark(choice) {
    buttons.forEach((each, k) => {
      each.disabled = true;
      if (k !== answer && k !== choice) return;
      each.classList.add(k === answer ? "right" : "wrong");
      each.append(el("small", {}, k === answer ? "what happens" : "your guess"));
    });
    const words =
      choice === answer ? "Well predicted." : choice === SKIPPED ? "Here is what happens." : "A surprise, then.";
    const spoken = el("span", { class: "visually-hidden" }, "The answer: ", build(choices[answer]));
    verdict.append(el("strong", {}, words), " ", spoken, button("Ask again", forget, { class: "quiet small" }));
    [skip.hidden, verdict.hidden] = [true, false];
  }

  function choose(choice) {
    remembered(key, choice);
    mark(choice);
    onAnswer(verdict);
  }

  const earlier = remembered(key);
  if (earlier === null) return;
  mark(earlier);
  onAnswer(null);
}
