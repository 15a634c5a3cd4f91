// The boxes and buttons of cvdash/dashboard/data/hands.py. Each size of scale keeps its own counts.

import { find, findAll, listen } from "../shared/dom.js";
import { markStale } from "./callbacks.js";
import { remembered } from "./memory.js";

/** @type {Controller} */
export function hands({ element, report }) {
  const [picture, undo] = [find(element, ".tally"), find(element, "[name=undo]")];
  const boxes = findAll(element, "ol input");
  const points = () => find(element, "[name=points]:checked").value;
  const shownBoxes = () => findAll(element, `[data-points="${points()}"] input`);
  const values = () => boxes.map((box) => box.value);
  /** @param {string[]} wanted */
  const fill = (wanted) => boxes.forEach((box, at) => (box.value = wanted[at] ?? ""));
  let beforeClearing = values();
  let serial = 0;

  function changed() {
    for (const list of findAll(element, "ol")) list.hidden = list.dataset.points !== points();
    undo.hidden = true;
    markStale(picture, true);
    report({ serial: ++serial, counts: shownBoxes().map((box) => (box.validity.badInput ? null : Number(box.value))) });
  }

  listen(element, "input", changed);
  for (const button of findAll(element, "[data-by]"))
    listen(button, "click", () => {
      find(button.parentElement, "input").stepUp(Number(button.dataset.by));
      changed();
    });
  listen(find(element, "[name=clear]"), "click", () => {
    if (!shownBoxes().some((box) => box.value || box.validity.badInput)) return;
    beforeClearing = values();
    for (const box of shownBoxes()) box.value = "";
    changed();
    undo.hidden = false;
  });
  listen(undo, "click", () => {
    fill(beforeClearing);
    find(element, "[name=clear]").focus();
    changed();
  });

  const kept = remembered("hands", () => serial && { points: points(), values: values() });
  if (kept) {
    find(element, `[name=points][value="${kept.points}"]`).checked = true;
    fill(kept.values);
    changed();
  }
  return ({ shown }) => markStale(picture, shown !== serial);
}
