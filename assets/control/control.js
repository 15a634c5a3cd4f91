// @ts-nocheck
// A control for any field, built from its declaration.

import { FIELDS } from "../shared/declared.js";
import { el, newId, setAttribute, setText } from "../shared/dom.js";
import { fieldAt, MIXED, nameOf, say, symbolOf, withMinus } from "../shared/words.js";
import { showTiming } from "./timing.js";

function typed(field, change) {
  const input = el("input", { type: "text", autocomplete: "off", spellcheck: "false", placeholder: field.unset });
  input.addEventListener("input", () => (input.dataset.editing = "yes"));
  input.addEventListener("change", () => {
    delete input.dataset.editing;
    change(input.value);
  });
  input.addEventListener("blur", () => delete input.dataset.editing);
  const show = (text) => !input.dataset.editing && input.value !== text && (input.value = text);
  return { input, show };
}

function number(field, change, simulation) {
  const entry = typed(field, change);
  entry.input.className = field.unset ? "number wordy" : "number";
  if (!field.slider) return { inputs: [entry.input], show: (value) => entry.show(String(value ?? "")) };

  const [min, max, step] = field.slider;
  const slider = el("input", { type: "range", min, max, step, onpointerdown: () => simulation.hold() });
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const isReach = field.unset === FIELDS["candidates.*.reach"].unset;
  function show(value) {
    const padded = value?.toFixed(decimals);
    entry.show(value == null ? "" : Number(padded) === value ? padded : String(value));
    // An unset reach is the open-mindedness, and an unset time is past the end.
    const place = value ?? (isReach ? simulation.valueAt("open_mindedness") : max);
    if (slider.valueAsNumber !== place) slider.value = place;
    if (value == null && isReach) setAttribute(entry.input, "placeholder", place.toFixed(decimals));
    setAttribute(slider, "aria-valuetext", value == null ? field.unset : withMinus(String(value)));
    slider.style.setProperty("--filled", (slider.value - min) / (max - min));
  }
  slider.addEventListener("input", () => {
    show(slider.valueAsNumber);
    change(slider.valueAsNumber);
  });
  return { inputs: [slider, entry.input], show };
}

function choice(field, change) {
  const select = el("select", { onchange: () => change(select.value) });
  function show(value) {
    // A histogram needs bins, which come from the Data page or a file.
    const options = field.options.filter(([name]) => name !== "histogram" || name === value);
    if (field.unset) options.unshift(["", field.unset[0].toUpperCase() + field.unset.slice(1)]);
    if (value === MIXED) options.push([MIXED, say("mixed")]);
    if (select.length !== options.length)
      select.replaceChildren(...options.map(([name, label]) => new Option(label, name)));
    select.value = value ?? "";
  }
  return { inputs: [select], show };
}

function toggle(_field, change) {
  const box = el("input", { type: "checkbox", onchange: () => change(box.checked) });
  return { inputs: [box], show: (value) => (box.checked = value) };
}

function text(field, change) {
  const entry = typed(field, change);
  entry.input.maxLength = field.longest;
  return { inputs: [entry.input], show: (value) => entry.show([value].flat().join(", ")) };
}

/** The browser's own picker, which shows the colour in use; and a box for #rrggbb or a place in the palette. */
function color(field, change, simulation, path) {
  const [entry, index] = [typed(field, change), Number(path.split(".")[1])];
  entry.input.className = "wordy";
  const picker = el("input", { type: "color", onchange: () => change(picker.value) });
  function show(value) {
    entry.show(String(value ?? ""));
    picker.value = simulation.view.looks[index].color;
  }
  return { inputs: [picker, entry.input], show };
}

const KINDS = { color, number, value: number, choice, switch: toggle, text };

/** Keeps in `line` the server's reason for refusing a change to this path, until the next good run. */
export function explainRefusals(line, simulation, path, signal) {
  simulation.onView(() => setText(line, ""), signal);
  simulation.onRefusal(({ paths, shown }) => paths.includes(path) && setText(line, shown), signal);
}

/** See cvdash/components/control.py. It fills `host`, and aborting `signal` lets go of the simulation. */
export function mountControl(host, simulation, path, { compact, signal }) {
  let [declared, built] = [null, new AbortController()];
  // A field may be declared otherwise in the plane: with another slider, or as a pair. The sliders of a
  // timeline depend on the scenario, and come with each run.
  function build(view) {
    const field = fieldAt(path, view);
    if (field === declared || JSON.stringify(field) === JSON.stringify(declared)) return;
    built.abort();
    [declared, built] = [field, new AbortController()];
    const kind = field.kind === "pair" ? pair : control;
    host.replaceChildren(kind(simulation, path, field, { compact, signal: built.signal }));
  }
  signal.addEventListener("abort", () => built.abort());
  // This listener comes first, so that a control is gone before a run of the other space could reach it.
  simulation.onView(build, signal);
  build(simulation.view);
}

/** A point in the plane: a one-line control for each coordinate. */
function pair(simulation, path, field, { compact, signal }) {
  const rows = ["x", "y"].map((letter, axis) => {
    const coordinate = `${path}.${axis}`;
    const caption = compact ? `${field.label} ${letter}` : letter;
    return control(simulation, coordinate, { ...fieldAt(coordinate), label: caption }, { compact: true, signal });
  });
  const [heading, problem] = [
    el("p", { class: "heading", hidden: compact }),
    el("p", { class: "problem", role: "alert" }),
  ];
  const help = el("p", { class: "help", hidden: compact }, field.help);
  const element = el("div", { class: "pair", role: "group", "data-path": path }, heading, rows, help, problem);
  explainRefusals(problem, simulation, path, signal);
  simulation.onView((view) => {
    setText(heading, nameOf(path, view));
    setAttribute(element, "aria-label", nameOf(path, view));
  }, signal);
  return element;
}

function control(simulation, path, field, { compact, signal }) {
  const change = (value) => simulation.change({ [path]: value });
  const { inputs, show } = KINDS[field.kind](field, change, simulation, path);
  const [words, symbol] = [el("span", {}, field.label), el("i", { class: "symbol" })];
  const help = el("p", { class: "help", id: newId(), hidden: compact }, field.help);
  const problem = el("p", { class: "problem", role: "alert", id: newId() });
  const when = el("p", { class: "when", id: newId() });
  inputs[0].id = newId();
  const element = el(
    "div",
    { class: `control is-${field.kind} ${compact ? "compact" : ""}`, "data-path": path },
    el("label", { for: inputs[0].id, title: compact && field.help }, words, " ", symbol),
    inputs.map((input) => (input.type === "range" ? el("div", { class: "track" }, input) : input)),
    when,
    help,
    problem,
  );
  for (const input of inputs) input.setAttribute("aria-describedby", `${problem.id} ${when.id} ${help.id}`);

  function label(view) {
    const name = nameOf(path, view);
    setText(symbol, symbolOf(path, view));
    // The axes share a declaration, so only their names tell them apart.
    if (!compact || path.startsWith("axes.")) setText(words, name);
    inputs.forEach((input, k) => setAttribute(input, "aria-label", k ? say("typed", { name }) : name));
  }
  label(null);
  explainRefusals(problem, simulation, path, signal);
  function refresh() {
    if (!simulation.view) return;
    label(simulation.view);
    inputs.at(-1).removeAttribute("aria-invalid");
    const value = simulation.valueAt(path);
    for (const input of inputs) input.disabled = value === undefined;
    if (!simulation.awaits(path) && value !== undefined) show(value);
    showTiming(element, when, simulation, path);
  }
  simulation.onView(refresh, signal);
  simulation.onFrom(() => {
    setText(problem, "");
    refresh();
  }, signal);
  simulation.onRefusal(({ paths }) => {
    if (simulation.valueAt(path) === undefined || (paths.length && !paths.includes(path))) return;
    // Typed text stays, to be corrected; anything else goes back to what the charts show.
    if (paths.length && inputs.at(-1).type === "text") inputs.at(-1).setAttribute("aria-invalid", "true");
    else show(simulation.valueAt(path));
  }, signal);
  return element;
}
