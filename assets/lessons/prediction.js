// The question that a step asks before it shows anything, and the phases that follow: see
// cvdash/dashboard/lessons/step.py. An answer lasts as long as the tab, for going back.

import { LAYOUT } from "../shared/declared.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { recall, remember } from "../shared/session.js";
import { look } from "../shared/theme.js";
import { ASK_AGAIN } from "./presenting.js";
import { bringIntoView, calm, isStacked, reveal } from "./scrolling.js";

const SKIPPED = -1;

/** @param {View} view */
const moves = (view) => [view.positions, view.heights].some((rows) => !rows || String(rows[0]) !== String(rows.at(-1)));

/** @type {Controller} */
export function prediction({ element, simulation, options: { answer, link, changed, plays, words }, report, signal }) {
  const [step, card, verdict] = [find(document, ".lesson"), find(element, ".prediction"), find(element, ".verdict")];
  const [choices, charts] = [findAll(card, ".choice"), find(step, ".charts")];
  const key = `prediction ${find(step, "h2").textContent} ${card.textContent}`;
  const { clock } = simulation;
  let watched = false;
  const watching = new AbortController();
  listen(signal, "abort", () => watching.abort());
  // A link that holds a changed run is for looking at that run, and the question is about another.
  let choice = recall(key) ?? (changed ? SKIPPED : null);

  /** @param {"watching" | "explained"} phase */
  function enter(phase) {
    const explained = phase === "explained";
    step.dataset.phase = phase;
    find(step, "fieldset").disabled = !explained;
    choices.forEach((each, k) => {
      const right = explained && k === answer;
      each.disabled = true;
      each.classList.toggle("chosen", k === choice);
      each.classList.toggle("right", right);
      each.classList.toggle("wrong", explained && k === choice && !right);
      setText(each.lastElementChild, right ? words.rightMark : k === choice ? words.guessMark : "");
    });
    const outcome = choice === answer ? "right" : choice === SKIPPED ? "skipped" : "wrong";
    setText(find(verdict, "strong"), words[explained ? outcome : phase]);
    if (explained) find(verdict, ".visually-hidden").append(words.answer, choices[answer].firstChild.cloneNode(true));
    report(phase);
  }

  function explain() {
    if (watching.signal.aborted) return;
    watching.abort();
    // The button that has the focus is about to be hidden.
    if (verdict.contains(document.activeElement)) verdict.focus({ preventScroll: true });
    enter("explained");
  }

  /** Plays the step's run from its start, and explains when the playhead reaches the end, by itself or by hand. */
  function watch() {
    enter("watching");
    watched = true;
    const { signal } = watching;
    let begun = false;
    for (const [side, pixels] of Object.entries({ left: LAYOUT.margin.l, right: LAYOUT.margin.r }))
      charts.style.setProperty(`--${side}`, `${pixels * look.scale}px`);
    clock.onTick(() => charts.style.setProperty("--played", clock.fraction), signal);
    clock.pause(0);
    clock.onChange(() => clock.fraction === 1 && explain(), signal);
    simulation.onRefusal(explain, signal);
    simulation.onView((view) => {
      if (begun || view.link !== link) return;
      begun = true;
      if (moves(view)) clock.play();
      else clock.pause(1);
    }, signal);
  }

  /** @param {number} chosen */
  function choose(chosen) {
    remember(key, (choice = chosen));
    // A link in the opening text may have changed the run, but the question is about the step's own.
    if (simulation.view?.link !== link || simulation.busy) simulation.open(link);
    if (plays && !calm.matches) watch();
    else explain();
    verdict.focus({ preventScroll: true });
    if (isStacked()) bringIntoView(verdict);
  }

  /** @type {Record<string, () => void>} */
  const actions = {
    skip: () => choose(SKIPPED),
    explain: () => clock.pause(1),
    forget() {
      remember(key, null);
      card.dispatchEvent(new Event(ASK_AGAIN, { bubbles: true }));
    },
  };
  choices.forEach((each, k) => listen(each, "click", () => choose(k), signal));
  for (const each of findAll(card, "[data-does]")) listen(each, "click", actions[each.dataset.does], signal);

  // Dash cannot take a report while it is still drawing the page.
  if (choice !== null) return queueMicrotask(explain);
  // The page can scroll to the explanation only once Dash has put it there.
  const explanation = find(step, "#explanation");
  const arrival = new MutationObserver(() => {
    arrival.disconnect();
    if (!isStacked()) bringIntoView(innerHeight > 1.5 * card.offsetHeight ? card : verdict);
    // Whoever has not watched the run should see it first.
    else if (watched) reveal(explanation);
  });
  arrival.observe(explanation, { childList: true });
}
