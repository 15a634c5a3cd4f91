// @ts-nocheck
// A finished fit: how well it did beside "nothing changes", what it does not show, and each wave.

import { Chart } from "../chart/chart.js";
import { COLORS, LAYOUT } from "../shared/declared.js";
import { button, download, el } from "../shared/dom.js";
import { table } from "../page/interim.js";
import { brief, decimal } from "../page/interim.js";
import { exploreButton } from "./explore.js";
import { bars, inWords, legend, tallest } from "./histogram.js";
import { counted } from "./phrases.js";

const MODEL_COLOR = "#c8408f";
const FEW_WAVES = 8;
const UNCHANGED = "“Nothing changes”";
const WHAT_ERROR_IS =
  "The error is how far the average voter must move to turn the model's histogram into the survey's, " +
  "on a scale from −1 to 1 (the Wasserstein distance). Less is better.";

const errorText = (error) => decimal(error, 3);
const span = (waves) => [...new Set([waves[0].label, waves.at(-1).label])].join("–");
const withRole = (fit, role) => fit.waves.filter((wave) => wave.role === role);

function score(title, waves, { model, unchanged }, baseline, worst) {
  const line = (name, look, error) => [
    el("dt", {}, name),
    el("dd", {}, el("i", { class: look, style: `width:${(80 * error) / worst}%` }), errorText(error)),
  ];
  return el(
    "div",
    { class: "score" },
    el("h4", {}, title, el("span", { class: "help" }, ` ${span(waves)}, mean error`)),
    el("dl", {}, line("The model", "modelled", model), line(`${UNCHANGED} after ${baseline}`, "unchanged", unchanged)),
  );
}

function scores(fit) {
  const { fitted, held_out: held } = fit.errors;
  const worst = Math.max(fitted.model, fitted.unchanged, held?.model ?? 0, held?.unchanged ?? 0) || 1;
  return el(
    "div",
    { class: "scores" },
    score("Fitted waves", withRole(fit, "fitted"), fitted, fit.waves[0].label, worst),
    held && score("Held-out waves", withRole(fit, "held out"), held, fit.until, worst),
  );
}

function parameters({ estimates }) {
  const rough = (value) => Number(value.toPrecision(2));
  const rows = estimates.map(({ label, value, low, high, pinned, at_limit: atLimit }) => [
    label,
    brief(value),
    `${rough(low)} to ${rough(high)}`,
    !pinned ? "No" : atLimit ? "At its limit" : "Yes",
  ]);
  return table([["Parameter", "Best", "About as good", "Pinned down"], ...rows]);
}

function waveByWave(fit) {
  const top = tallest(
    fit.edges,
    fit.waves.flatMap((wave) => [wave.observed, wave.fitted]),
  );
  const figure = ({ label, role, observed, fitted, error }) => {
    const spoken = `${label}. Survey. ${inWords(observed)}. Model. ${inWords(fitted)}`;
    const picture = bars({ edges: fit.edges, weights: observed, outline: fitted, top });
    return el(
      "li",
      {},
      el("div", { class: "canvas", role: "img", "aria-label": spoken }, picture),
      el("p", {}, el("strong", {}, label), el("span", { class: "help" }, role === "start" ? role : errorText(error))),
    );
  };
  const group = (title, waves) =>
    waves.length ? [el("h4", {}, title), el("ul", { class: "wave-grid" }, waves.map(figure))] : [];
  const held = withRole(fit, "held out");
  return [
    el(
      "div",
      { class: "spread" },
      el("h3", {}, "Wave by wave"),
      legend(["filled", "Survey"], ["modelled", "Model"], ["", "Numbers are errors"]),
    ),
    ...group("The start, and the fitted waves", fit.waves.slice(0, fit.waves.length - held.length)),
    ...group(`${counted(held.length, "held-out wave")}, which the fit never saw`, held),
  ];
}

function errorFigure(fit) {
  const [later, held] = [fit.waves.slice(1), withRole(fit, "held out")];
  const [first, last] = [fit.waves[0].time, fit.waves.at(-1).time];
  const range = [first - (last - first) / 40, last + (last - first) / 40];
  const top = 1.15 * Math.max(...later.flatMap((wave) => [wave.error, wave.unchanged])) || 1;
  const trace = (name, waves, key, color, dash, symbol) => ({
    name,
    x: waves.map((wave) => wave.time),
    y: waves.map((wave) => wave[key]),
    mode: "lines+markers",
    line: { color, dash },
    marker: { color, size: 6, symbol },
    hovertemplate: "%{y:.3f}",
  });
  const baseline = (waves) => trace(UNCHANGED, waves, "unchanged", COLORS.voters, "4px,4px", "diamond");
  const data = [baseline(withRole(fit, "fitted")), trace("Model", later, "error", MODEL_COLOR)];
  if (held.length) {
    const edge = (fit.waves.at(-held.length - 1).time + held[0].time) / 2;
    const shade = {
      x: [edge, range[1]],
      y: [top, top],
      fill: "tozeroy",
      fillcolor: `${COLORS.voters}22`,
      line: { width: 0 },
    };
    const label = { x: [range[1]], y: [top], mode: "text", text: ["held out"], textposition: "bottom left" };
    data.unshift(shade, label, baseline(held));
  }
  const axis = (base, text, range) => ({ ...base, title: { ...base.title, text }, range });
  const axes = { xaxis: axis(LAYOUT.xaxis, "Time of the wave", range), yaxis: axis(LAYOUT.yaxis, "Error", [0, top]) };
  return { data, layout: { ...LAYOUT, ...axes } };
}

export class FitReport {
  #fit = null;
  #verdict = el("div", { class: "card stack verdict" });
  #parameters = el("div", { class: "card stack parameters" });
  #waves = el("div", { class: "card stack waves" });

  constructor(host) {
    this.element = el("div", { class: "fit-report", hidden: true, style: `--model:${MODEL_COLOR}` }, this.#verdict);
    const row = ({ label, role, error, unchanged }) => [label, role, errorText(error), errorText(unchanged)];
    const rows = () => [["Wave", "Use", "Model", UNCHANGED], ...this.#fit.waves.slice(1).map(row)];
    this.chart = new Chart(this.element, { title: "Error in each wave", rows });
    this.chart.element.append(legend(["modelled", "Model"], ["unchanged", UNCHANGED]));
    this.element.append(this.#parameters, this.#waves);
    host.append(this.element);
  }

  show(shown) {
    this.element.hidden = !shown;
    if (!shown) return;
    const { title, credit, newTab, terms, fit } = shown;
    const [forecast, ...notes] = fit.notes;
    const model = terms.length ? `with ${new Intl.ListFormat("en-GB").format(terms)}` : "with the paper's model";
    const save = () => download(new Blob([JSON.stringify(fit, null, 2)], { type: "application/json" }), "fit.json");
    this.#fit = fit;
    this.#verdict.replaceChildren(
      el(
        "div",
        { class: "spread" },
        el("h3", {}, `${title}, ${model}`),
        el("div", { class: "row" }, exploreButton(fit.link.replace("/?", ""), newTab), button("Download JSON", save)),
      ),
      el("p", { class: `forecast ${forecast.kind}` }, forecast.message),
      scores(fit),
      el("p", { class: "help" }, WHAT_ERROR_IS),
      el(
        "ul",
        { class: "notes", hidden: !notes.length },
        notes.map(({ message }) => el("li", {}, message)),
      ),
    );
    this.#parameters.replaceChildren(
      el("h3", {}, "Parameters"),
      parameters(fit),
      el(
        "p",
        { class: "help" },
        "The ranges are values that the search tried. They are no confidence intervals, and ignore sampling error.",
      ),
    );
    this.#waves.classList.toggle("few", fit.waves.length <= FEW_WAVES);
    this.#waves.replaceChildren(...waveByWave(fit), el("p", { class: "help", hidden: !credit }, credit));
    this.chart.show(errorFigure(fit));
    this.chart.describe(`The error in each wave, for the model and for ${UNCHANGED}. ${forecast.message}`);
  }
}
