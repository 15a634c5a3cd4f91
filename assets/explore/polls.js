// "How sure is this?": fetches a scenario's polls in parts, and hands them to the stage as they come.

import { onlyRefusal, Parts } from "../map/parts.js";
import { keepSetting, setting } from "../page/address.js";
import { find, listen, setText } from "../shared/dom.js";
import { postForJson } from "../shared/net.js";
import { filled } from "../shared/words.js";
import { followElectorate } from "./title.js";

class Polls {
  /** @type {{link: string, people: string} | null} */
  #question = null;
  #work = new AbortController();

  /**
   * @param {Mounted} mounted
   * @param {() => HTMLElement} panel it may appear later than the script starts
   * @param {() => void} refresh is called whenever it is time to `ask`
   */
  constructor({ simulation, options, signal }, panel, refresh) {
    this.simulation = simulation;
    this.words = options.words;
    this.part = (/** @type {string} */ selector) => find(panel(), selector);
    simulation.onView(({ link }) => this.#question && this.#question.link !== link && this.forget(), signal);
    simulation.onSettle(refresh, signal);
    listen(signal, "abort", () => this.#work.abort());
    // The first run is asked for before Dash starts, and may have settled already.
    setTimeout(() => signal.aborted || refresh());
  }

  /** Drops the fan. The words stay, dimmed, so that the charts do not move under a drag. */
  forget() {
    this.#work.abort();
    this.#question = null;
    this.part("[role=status]").setAttribute("aria-busy", "true");
    if (this.simulation.extras.fan) this.simulation.show({ fan: null });
  }

  /**
   * @param {string} link
   * @param {string} people as it was typed; empty for the usual number
   */
  ask(link, people) {
    if (this.#question?.link === link && this.#question.people === people) return;
    this.forget();
    const { signal } = (this.#work = new AbortController());
    setText(this.part("strong"), this.words.starting);
    setText(this.part(".problem"), "");
    this.#fetch((this.#question = { link, people }), signal).catch((error) => signal.aborted || reportError(error));
  }

  /**
   * @param {{link: string, people: string}} question
   * @param {AbortSignal} signal
   */
  async #fetch(question, signal) {
    /** @type {any[]} */
    let draws = [];
    const [refusal] = await new Parts("/ui/polls", question).fetch(signal, ({ draws: more, total }) => {
      draws = [...draws, ...more];
      this.simulation.show({ fan: { link: question.link, draws, total } });
      setText(this.part("strong"), filled(this.words.drawing, { done: draws.length, total }));
    });
    const body = { ...question, outcomes: draws.map(({ outcome }) => outcome) };
    /** @type {any} */
    const summary = refusal ?? (await postForJson("/ui/polls_in_words", body, signal).catch(onlyRefusal));
    signal.throwIfAborted();
    // A refusal has only a message.
    setText(this.part("strong"), summary.endings ?? "");
    setText(this.part(".detail"), summary.detail ?? "");
    setText(this.part(".problem"), summary.message ?? "");
    this.part("[role=status]").removeAttribute("aria-busy");
  }
}

/** The address's `respondents`: a number, "at-most-" and a number, or "unknown". `kind` names the words for it. */
function surveySize() {
  const stated = setting("respondents") ?? "";
  if (stated === "unknown") return { people: "", kind: "unknown" };
  const people = stated.replace("at-most-", "");
  return { people, kind: people !== stated ? "atMost" : people ? "respondents" : "typed" };
}

/**
 * Explore's button. In the address, `polls` is 1 while they are shown, or the number of people if one was typed.
 * @type {Controller}
 */
export function pollsToggle(mounted) {
  const { element, simulation, options, signal } = mounted;
  const [toggle, panel] = [find(element, "button"), () => find(document, `#${options.panel}`)];
  const inLink = setting("polls") ?? "";
  let [on, typed] = [Boolean(Number(inLink)), Number(inLink) > 1 ? inLink : ""];
  const polls = new Polls(mounted, panel, refresh);

  function refresh() {
    const { view } = simulation;
    toggle.setAttribute("aria-pressed", on);
    keepSetting("polls", on && (Number(typed) > 1 ? typed : "1"));
    if (!panel() || !view) return;
    panel().hidden = !on;
    if (!on) return polls.forget();
    const [survey, { sample }] = [surveySize(), view.scenario];
    const people = typed || survey.people;
    polls.part("input").value = people;
    polls.part("label").hidden = Boolean(sample);
    setText(polls.part(".about"), options.words[sample ? "sample" : typed ? "typed" : survey.kind]);
    polls.ask(view.link, people);
  }

  /** @param {any} event */
  function onChange({ target }) {
    if (!panel()?.contains(target)) return;
    typed = target.value.trim();
    refresh();
  }

  function onToggle() {
    on = !on;
    refresh();
    if (on) panel().scrollIntoView({ block: "nearest" });
  }

  followElectorate(simulation, "respondents", signal);
  listen(toggle, "click", onToggle, signal);
  listen(document, "change", onChange, signal);
}

/**
 * A lesson's step shows its polls all the time.
 * @type {Controller}
 */
export function lessonPolls(mounted) {
  const { element, simulation, options } = mounted;
  const refresh = () => void (simulation.view && polls.ask(simulation.view.link, options.people));
  /** @type {Polls} */
  const polls = new Polls(mounted, () => element, refresh);
}
