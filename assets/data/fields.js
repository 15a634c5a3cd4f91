// @ts-nocheck
// The controls that both a question and the list of corrections use.

import { button, el } from "../shared/dom.js";

/** `options` pairs each value with its text. */
export function select(name, options, chosen, onChoice, attributes) {
  const items = options.map(([value, text]) => el("option", { value, selected: value === chosen }, text));
  return el("select", { name, onchange: ({ target }) => onChoice(target.value), ...attributes }, items);
}

/** Typed values count once they are set, so that half a change is never read. */
export function typedForm(name, parts, onSet) {
  const set = el("button", { name: `set ${name}`, "aria-label": `Set the ${name}` }, "Set");
  const onsubmit = (event) => {
    event.preventDefault();
    onSet();
  };
  return el("form", { class: "typed", onsubmit }, parts, set);
}

export function scaleForm([from, to], name, reading) {
  const end = (name, label, value) =>
    el("input", { type: "number", step: "any", required: true, name, value, "aria-label": label });
  const [low, high] = [end(name, "Lowest answer", from), end(`${name} top`, "Highest answer", to)];
  const form = typedForm("scale", [low, "to", high], () => reading.correct("scale", `${low.value}:${high.value}`));
  form.addEventListener("input", () => {
    const backward = low.valueAsNumber >= high.valueAsNumber;
    high.setCustomValidity(backward ? "The second number must be the higher. “Direction” says which is the left." : "");
  });
  return form;
}

/** Answers to put in order, as `{text, used}`. */
export function orderEditor(answers, name, reading) {
  const problem = el("p", { class: "problem", role: "alert" });
  const list = el("ol", { class: "order" });

  function move(item, control, upward) {
    // The neighbour moves, so that the pressed button keeps the focus.
    if (upward && item.previousSibling) item.after(item.previousSibling);
    if (!upward && item.nextSibling) item.before(item.nextSibling);
    control.scrollIntoView({ block: "nearest" });
  }

  for (const { text, used } of answers) {
    const item = el("li", {}, el("label", {}, el("input", { type: "checkbox", value: text, checked: used }), text));
    const mover = (arrow, side, upward) =>
      button(arrow, ({ target }) => move(item, target, upward), {
        class: "quiet square",
        "aria-label": `Move ${text} to the ${side}`,
      });
    item.append(mover("↑", "left", true), mover("↓", "right", false));
    list.append(item);
  }

  function use() {
    const order = [...list.querySelectorAll(":checked")].map((box) => box.value);
    if (order.length < 2) problem.textContent = "Tick at least two answers.";
    else reading.correct("order", order);
  }

  return el(
    "div",
    { class: "stack" },
    el("p", { class: "help" }, "Put the leftmost answer at the top. Untick any that is no position, to drop it."),
    list,
    problem,
    el("div", {}, button("Use this order", use, { name, class: "primary" })),
  );
}
