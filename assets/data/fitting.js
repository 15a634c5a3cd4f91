// @ts-nocheck
// Choosing what to fit, and following the fit as it runs.

import { button, el, setText } from "../shared/dom.js";
import { Refusal, post } from "../shared/net.js";
import { FitReport } from "./fit-report.js";
import { remembered } from "./memory.js";
import { titleParts } from "./tables.js";

const TERMS = [
  ["media", "Media", "An outlet at each pole draws voters outward"],
  ["stubbornness", "Stubbornness", "Voters are drawn back to their first view"],
  ["noise", "Noise", "Opinions also drift at random"],
];
const BROKEN = "The connection broke before the fit was done. Try again.";

/** The last line of the server's answer; those before it tell the progress. */
async function outcomeOf(response, onProgress) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const { value, done } = await reader.read();
    if (done) throw new Error(BROKEN);
    const lines = (rest + value).split("\n");
    rest = lines.pop();
    for (const message of lines.map((line) => JSON.parse(line))) {
      if (!("progress" in message)) return message;
      onProgress(message.progress);
    }
  }
}

const labelled = (text, control) => el("label", { class: "field" }, el("span", {}, text), control);

export class Fitting {
  #sources = new Map();
  #running = null;
  #shown = null;
  #source = el("select", { onchange: () => this.#turnTo(this.#source.value) });
  #until = el("select");
  #terms = TERMS.map(([name]) => el("input", { type: "checkbox", name }));
  #go = el("button", { class: "primary" }, "Fit");
  #cancel = button("Cancel", () => this.#stop("Cancelled."), { hidden: true });
  #progress = el("progress", { "aria-label": "Progress of the fit", hidden: true });
  #status = el("p", { class: "help", role: "status" });
  #problem = el("p", { class: "problem", role: "alert" });

  constructor(host, tables) {
    const terms = TERMS.map(([, title, hint], at) =>
      el("label", { class: "term" }, this.#terms[at], el("strong", {}, title), el("span", { class: "help" }, hint)),
    );
    const onsubmit = (event) => {
      event.preventDefault();
      this.#run();
    };
    const onchange = () => this.#shown && setText(this.#status, "The result below is for the earlier settings.");
    this.form = el(
      "form",
      { class: "card fit-form", onsubmit, onchange },
      el("div", { class: "stack" }, labelled("Survey", this.#source), labelled("Fit to", this.#until)),
      el(
        "fieldset",
        {},
        el("legend", {}, "Open-mindedness and the pace of time are always fitted. Add:"),
        el("div", {}, terms),
      ),
      el("div", { class: "row running" }, this.#go, this.#progress, this.#cancel, this.#status, this.#problem),
    );
    host.append(this.form);
    this.report = new FitReport(host);
    for (const { dataset, waves } of tables) {
      this.#add(dataset.name, {
        title: titleParts(dataset)[0],
        credit: dataset.credit,
        waves,
        body: { dataset: dataset.name },
      });
    }
    this.#listWaves();
    const kept = remembered("fit", () => this.#shown);
    // Under no source's name, so that reading the pasted answers again does not withdraw it.
    if (kept) this.#show({ ...kept, name: null });
  }

  /** A user's own survey becomes one that can be fitted. */
  offer(name, about, { edges, waves }) {
    const survey = { edges, waves: waves.map(({ label, time, weights }) => ({ label, time, weights })) };
    this.#add(name, { ...about, waves, body: { survey } });
    if (this.#running) return;
    this.#source.value = name;
    this.#listWaves();
    if (this.#shown) setText(this.#status, `The result below is for ${this.#shown.title}.`);
  }

  /** That survey has changed, so a fit to it no longer holds. */
  withdraw(name) {
    if (!this.#sources.has(name)) return;
    const { option } = this.#sources.get(name);
    const chosen = option.selected;
    option.remove();
    this.#sources.delete(name);
    if (chosen) this.#listWaves();
    if (this.#running?.name === name) this.#stop("Cancelled, since the survey changed.");
    if (this.#shown?.name === name) this.#show(null);
  }

  choose(name) {
    if (this.#source.value !== name) this.#turnTo(name);
    (this.#running ? this.#cancel : this.#go).focus({ preventScroll: true });
    this.form.closest("section").scrollIntoView({ behavior: "smooth" });
  }

  /** Another survey's result must not stand under this one's form. */
  #turnTo(name) {
    this.#source.value = name;
    this.#listWaves();
    if (this.#shown && this.#shown.name !== name) this.#show(null);
  }

  #add(name, source) {
    const option = el("option", { value: name }, source.title);
    this.#sources.set(name, { ...source, option });
    this.#source.append(option);
  }

  #listWaves() {
    const { waves } = this.#sources.get(this.#source.value);
    const options = waves.slice(1).map(({ label }, at) => {
      const later = at < waves.length - 2;
      return el("option", { value: label }, later ? `Waves up to ${label}` : "All waves: none held out");
    });
    if (options.length > 1) options.unshift(el("option", { value: "" }, "All but the last quarter"));
    this.#until.replaceChildren(...options);
  }

  async #run() {
    if (this.#running) return;
    const name = this.#source.value;
    const { title, credit, newTab, body } = this.#sources.get(name);
    const terms = this.#terms.filter((box) => box.checked).map((box) => box.name);
    const settings = Object.fromEntries(terms.map((term) => [term, true]));
    const stop = new AbortController();
    this.#show(null);
    this.#setRunning({ name, stop }, `Fitting ${title}…`);
    let outcome;
    try {
      const response = await post("/ui/fit", { ...body, ...settings, until: this.#until.value || undefined }, stop);
      outcome = await outcomeOf(response, (done) => done && (this.#progress.value = done));
    } catch (error) {
      outcome = { error: error instanceof Refusal ? error : { message: BROKEN } };
    }
    if (stop.signal.aborted) return;
    this.#setRunning(null, outcome.result ? "Done. The result is below." : "");
    if (outcome.error) return setText(this.#problem, outcome.error.message);
    this.#show({ name, title, credit, newTab, terms, fit: outcome.result });
    if (this.form.contains(document.activeElement)) this.form.scrollIntoView({ behavior: "smooth" });
  }

  #stop(why) {
    this.#running.stop.abort();
    this.#setRunning(null, why);
  }

  #setRunning(running, status) {
    const focused = [this.#go, this.#cancel].includes(document.activeElement);
    this.#running = running;
    this.#go.hidden = Boolean(running);
    this.#cancel.hidden = this.#progress.hidden = !running;
    this.#progress.removeAttribute("value");
    if (focused) (running ? this.#cancel : this.#go).focus({ preventScroll: true });
    setText(this.#status, status);
    setText(this.#problem, "");
  }

  #show(shown) {
    this.#shown = shown;
    if (!shown) setText(this.#status, "");
    this.report.show(shown);
  }
}
