// A student's phone. cvdash/dashboard/classroom/phone.py writes each screen; this shows it, and sends the answers.

import { MINUS } from "../shared/declared.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { isGone, load, poll, request, RoomRefusal, roomPath, save } from "./room.js";

const POLL_MS = 2000;

/**
 * @typedef {{activity: number, round: number}} Target
 * @typedef {Target & {value: number | number[] | null}} Answer A null value withdraws the last answer.
 * @typedef {object} Memory What outlasts a reload. After Reveal, this is the only record of the student's opinion.
 * @property {string} [token]
 * @property {Answer} [draft] where the sliders are
 * @property {Answer} [pending] what has yet to reach the server
 * @property {Answer} [sent] what the server has acknowledged
 */

/** @type {(one: unknown, other: unknown) => boolean} */
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** @param {HTMLElement} main */
export function phone(main) {
  const { code = "", sending = "", unsent = "" } = main.dataset;
  const [welcome, screen, ended] = ["#welcome", "#screen", "#ended"].map((id) => find(main, id));
  const [problem, joinButton] = [find(main, ".problem"), find(main, "[data-joins]")];
  const storageName = `cvdash member ${code}`;
  /** @type {Memory} */
  let memory = load(storageName) ?? {};
  /** @type {{target: Target | null, phase: string, html: string, answered: boolean, whenAnswered: string} | null} */
  let state = null;
  let isSending = false;
  /** @type {(wait: number) => void} */
  let pollAgain = () => {};

  /** @param {Memory} changes */
  const remember = (changes) => save(storageName, Object.assign(memory, changes));
  /** @param {Answer | undefined} answer its value, if it is for what is on the screen */
  const current = (answer) =>
    answer && same([answer.activity, answer.round], [state?.target?.activity, state?.target?.round])
      ? answer.value
      : undefined;
  const sliders = () => findAll(screen, "[type=range]");

  function slidersValue() {
    const values = sliders().map((slider) => slider.valueAsNumber);
    return values.length > 1 ? values : values[0];
  }

  /** Shows how the student's answer stands, and leaves the rest of the screen alone. */
  function showAnswer() {
    const [pending, sent] = [current(memory.pending), current(memory.sent) ?? null];
    for (const slider of sliders()) {
      const text = slider.valueAsNumber.toFixed(slider.step < 0.1 ? 2 : 1).replace("-", MINUS);
      setText(find(slider.parentNode, ".value"), text);
    }
    for (const choice of findAll(screen, "[data-choice]"))
      choice.setAttribute("aria-pressed", Number(choice.dataset.choice) === (pending ?? sent));
    for (const button of findAll(screen, "[data-withdraws]")) button.hidden = !state?.answered;
    const moved = sliders().length > 0 && sent !== null && !same(sent, slidersValue());
    const words = pending !== undefined ? sending : moved ? unsent : state?.answered ? state.whenAnswered : "";
    for (const line of findAll(screen, ".sent")) setText(line, words);
  }

  /** Every bin's dot is sent to every phone, and each shows the one that starts nearest to its own answer. */
  function showOwnDot() {
    const answer = current(memory.sent) ?? null;
    for (const part of findAll(screen, "[data-if-answered]")) part.hidden = answer === null;
    for (const part of findAll(screen, "[data-unless-answered]")) part.hidden = answer !== null;
    if (answer === null) return;
    const parts = findAll(screen, "[data-start]");
    /** @param {any} part */
    const distance = (part) => Math.hypot(...[answer].flat().map((x, k) => x - part.dataset.start.split(",")[k]));
    const least = Math.min(...parts.map(distance));
    for (const part of parts) part.toggleAttribute("hidden", distance(part) > least);
  }

  /** @param {NonNullable<typeof state>} next */
  function show(next) {
    const isNew = !state || !same([next.target, next.phase], [state.target, state.phase]);
    // Another tab on this phone may have answered.
    if (next !== state && !isSending) memory = load(storageName) ?? memory;
    state = next;
    if (isNew) {
      // The server has escaped all the text in it.
      screen.innerHTML = next.html;
      const values = [current(memory.draft) ?? []].flat();
      sliders().forEach((slider, k) => (slider.value = values[k] ?? slider.value));
      showOwnDot();
      if (next.phase === "open") setText(problem, "");
      // This is what tells a screen reader that there is something new.
      find(screen, "h1").focus({ preventScroll: true });
      scrollTo(0, 0);
    }
    showAnswer();
  }

  /** One answer is in flight at a time, so that an older one cannot overtake a newer. */
  async function sendPending() {
    if (isSending) return;
    isSending = true;
    for (let answer; (answer = memory.pending);) {
      const { value, ...target } = answer;
      const [method, body] = value === null ? ["DELETE", target] : ["PUT", answer];
      try {
        await request(method, `${roomPath(code)}/answer`, { token: memory.token, body });
        remember({ sent: answer });
        if (state && current(answer) !== undefined) state = { ...state, answered: value !== null };
      } catch (error) {
        if (!isGone(error)) setText(problem, /** @type {Error} */ (error).message);
      }
      if (memory.token && memory.pending === answer) remember({ pending: undefined });
    }
    isSending = false;
    showOwnDot();
    showAnswer();
    // Not at once, since this is when the whole class is answering.
    pollAgain(POLL_MS);
  }

  /** @param {Answer["value"]} value */
  function answerWith(value) {
    if (!state?.target) return;
    setText(problem, "");
    remember({ pending: { ...state.target, value } });
    showAnswer();
    sendPending();
  }

  /** @param {Error} error */
  function onRefusal(error) {
    if (!isGone(error)) return setText(problem, error.message);
    [memory, state] = [{}, null];
    save(storageName, null);
    screen.replaceChildren();
    setText(problem, "");
    const hasEnded = error instanceof RoomRefusal && error.status === 404;
    [ended.hidden, welcome.hidden] = [!hasEnded, hasEnded];
    find(hasEnded ? ended : welcome, "h1").focus();
  }

  /** @param {string} token */
  function takePart(token) {
    welcome.hidden = true;
    const path = `/ui/rooms/${encodeURIComponent(code)}/screen`;
    pollAgain = poll({ path, token, milliseconds: POLL_MS, onState: show, onRefusal });
    if (memory.pending) sendPending();
  }

  async function join() {
    joinButton.disabled = true;
    setText(problem, "");
    try {
      // Another tab on this phone may have joined since this one was opened.
      memory = load(storageName) ?? {};
      const token = memory.token ?? (await request("POST", `${roomPath(code)}/members`))?.content.token;
      remember({ token });
      takePart(token);
    } catch (error) {
      setText(problem, /** @type {Error} */ (error).message);
    }
    joinButton.disabled = false;
  }

  listen(joinButton, "click", join);
  listen(screen, "input", () => {
    if (state?.target) remember({ draft: { ...state.target, value: slidersValue() } });
    showAnswer();
  });
  listen(screen, "submit", (event) => {
    event.preventDefault();
    answerWith(slidersValue());
  });
  listen(screen, "click", ({ target }) => {
    const choice = target.closest("[data-choice]");
    if (choice) answerWith(Number(choice.dataset.choice));
    if (target.closest("[data-withdraws]")) answerWith(null);
  });
  joinButton.disabled = false;
  if (memory.token) takePart(memory.token);
}
