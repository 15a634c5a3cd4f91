// A control for any field, built from its declaration.

import { el, newId, setText } from "./dom.js";
import { fieldAt, nameOf, ownerOf, symbolOf, valueInWords } from "./words.js";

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

function number(field, change, path) {
  // A decimal comma is what half the world types; in a whole number, a comma marks thousands.
  const entry = typed(field, (text) => change(text.trim().replaceAll(",", field.whole ? "" : ".")));
  entry.input.className = field.unset ? "number wordy" : "number";
  if (!field.slider) return { inputs: [entry.input], show: (value) => entry.show(String(value ?? "")) };

  const [min, max, step] = field.slider;
  const slider = el("input", { type: "range", min, max, step });
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  function show(value, view) {
    const padded = value?.toFixed(decimals);
    entry.show(value == null ? "" : Number(padded) === value ? padded : String(value));
    // An unset reach is the open-mindedness.
    slider.value = value ?? view.values.open_mindedness;
    if (value == null) entry.input.placeholder = view.values.open_mindedness.toFixed(decimals);
    slider.setAttribute("aria-valuetext", valueInWords(path, value));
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
    if (select.length !== options.length)
      select.replaceChildren(...options.map(([name, label]) => new Option(label, name)));
    select.value = value;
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
  return { inputs: [entry.input], show: entry.show };
}

const KINDS = { number, choice, switch: toggle, text };

/** A line that holds the server's reason when it refuses a change to this path, until the next good run. */
export function problemLine(live, path, signal) {
  const line = el("p", { class: "problem", role: "alert", id: newId() });
  live.onView(() => setText(line, ""), signal);
  live.onRefusal(({ paths, message }) => paths.includes(path) && setText(line, message), signal);
  return line;
}

/**
 * `compact` is for a row under its owner's heading: one line, with no owner in the label and no help on view.
 * Aborting `signal` lets go of `live`.
 */
export function control(live, path, { compact = false, signal } = {}) {
  const field = fieldAt(path);
  const { inputs, show } = KINDS[field.kind](field, (value) => live.change({ [path]: value }), path);
  const [words, symbol] = [el("span", {}, field.label), el("i", { class: "symbol" })];
  const help = el("p", { class: "help", id: newId(), hidden: compact }, field.help);
  const problem = problemLine(live, path, signal);
  inputs[0].id = newId();
  const element = el(
    "div",
    { class: `control is-${field.kind} ${compact ? "compact" : ""}`, "data-path": path },
    el("label", { for: inputs[0].id, title: compact && field.help }, words, " ", symbol),
    inputs.map((input) => (input.type === "range" ? el("div", { class: "track" }, input) : input)),
    help,
    problem,
  );
  for (const input of inputs) input.setAttribute("aria-describedby", `${problem.id} ${help.id}`);

  function name(view) {
    setText(symbol, symbolOf(path, view));
    if (!compact && ownerOf(path, view)) setText(words, nameOf(path, view));
    inputs.forEach((input, k) => input.setAttribute("aria-label", nameOf(path, view) + (k ? ", typed" : "")));
  }
  name(null);
  live.onView((view) => {
    name(view);
    inputs.at(-1).removeAttribute("aria-invalid");
    if (!live.awaits(path) && path in view.values) show(view.values[path], view);
  }, signal);
  live.onRefusal(({ paths }) => {
    if (!paths.includes(path) || !live.view) return;
    // Typed text stays, to be corrected; anything else goes back to what the charts show.
    if (field.options || field.kind === "switch") show(live.view.values[path], live.view);
    else inputs.at(-1).setAttribute("aria-invalid", "true");
  }, signal);
  return element;
}
