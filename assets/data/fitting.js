// Follows a fit as it runs. cvdash/dashboard/data/fitting.py says what to fit, and report.py lays out the outcome.

import { find, listen, setText } from "../shared/dom.js";
import { post, Refusal } from "../shared/net.js";
import { address } from "../shared/root.js";
import { filled } from "../shared/words.js";
import { store } from "./callbacks.js";
import { remembered } from "./memory.js";

/**
 * The last line of the server's answer, or null if it breaks off. The lines before it tell the progress.
 * @type {(response: any, onProgress: (done: number) => void) => Promise<any>}
 */
async function outcomeOf(response, onProgress) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { value, done } = await reader.read();
    if (done) return null;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    for (const message of lines.map((line) => JSON.parse(line))) {
      if (!("progress" in message)) return message;
      onProgress(message.progress);
    }
  }
}

/**
 * Closing the connection is not enough, since some hosts do not pass that on to the server. A beacon also goes out
 * from a page that is being closed.
 * @param {string} id
 */
const sendCancel = (id) => navigator.sendBeacon(address("/ui/fit/cancel"), JSON.stringify({ id }));

const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @type {Controller} */
export function fitting({ element, options, report, signal }) {
  const { words } = options;
  const [form, go, cancel, progress, status] = ["form", ".primary", "[name=cancel]", "progress", "[role=status]"].map(
    (selector) => find(element, selector),
  );
  /** @type {AbortController | null} */
  let running = null;
  let runningKey = "";
  /** @type {number | undefined} When the present fit was asked for. */
  let askedAt;
  /** @type {any} The last fit that succeeded. It stays until another has, or its survey is changed. */
  let outcome = remembered("outcome", () => outcome);
  if (outcome) report(outcome);

  /** @param {any} latest */
  const show = (latest) => latest !== outcome && report((outcome = latest));

  /** @type {(stop: AbortController | null, text: string) => void} */
  function setRunning(stop, text) {
    const focused = [go, cancel].includes(document.activeElement);
    running?.abort();
    running = stop;
    go.hidden = Boolean(stop);
    cancel.hidden = progress.hidden = !stop;
    progress.removeAttribute("value");
    if (focused) (stop ? cancel : go).focus({ preventScroll: true });
    setText(status, text);
  }

  /** @param {{time: number, about: {key: string, title: string}, body: object}} run */
  async function follow({ time, about, body }) {
    const [stop, id] = [new AbortController(), randomId()];
    listen(stop.signal, "abort", () => sendCancel(id));
    store(options.failed, "");
    runningKey = about.key;
    setRunning(stop, filled(words.fitting, about));
    const last = await post("/ui/fit", { ...body, id }, stop)
      .then((response) => outcomeOf(response, (done) => done && (progress.value = done)))
      .catch((error) => error instanceof Refusal && { error: error.details });
    if (stop.signal.aborted) return;
    running = null;
    setRunning(null, last?.result ? words.done : "");
    if (last?.result) show({ time, about, result: last.result });
    else store(options.failed, last ? last.error.message : words.broken);
  }

  /** @param {string | null} key of a survey, if not of the one in the menu */
  const ask = (key) => store(options.asked, { key, time: Date.now() });

  listen(form, "submit", (event) => {
    event.preventDefault();
    if (!running) ask(null);
  });
  listen(cancel, "click", () => setRunning(null, words.cancelled));
  listen(window, "pagehide", () => running && setRunning(null, words.cancelled), signal);
  listen(form, "change", () => running || setText(status, ""));

  /** @param {any} event */
  function fitFromAfar({ target }) {
    const key = target.closest("[data-fit]")?.dataset.fit;
    if (!key) return;
    ask(key);
    (running ? cancel : go).focus({ preventScroll: true });
    form.closest("section").scrollIntoView({ behavior: "smooth" });
  }
  listen(document, "click", fitFromAfar, signal);
  // The page is long enough to scroll to a report only once that is laid out.
  new MutationObserver(() => {
    if (outcome?.result && form.contains(document.activeElement)) form.scrollIntoView({ behavior: "smooth" });
  }).observe(find(element, ".fit-report"), { childList: true });

  return ({ run, withdrawn = [] }) => {
    if (running && withdrawn.includes(runningKey)) setRunning(null, words.withdrawn);
    if (withdrawn.includes(outcome?.about.key)) {
      show(null);
      if (!running) setText(status, "");
    }
    if (!run || run.time === askedAt) return;
    askedAt = run.time;
    follow(run);
  };
}
