// The whole scenario as controls, in the frame that cvdash/dashboard/sidebar.py lays out.

import { control, problemLine } from "./controls.js";
import { LOOKS } from "./declared.js";
import { el, setText } from "./dom.js";
import { address } from "./net.js";
import { addButton, entries, removeButton } from "./sidebar/lists.js";
import { candidateBadge } from "./symbols.js";
import { fieldAt, ownerOf } from "./words.js";

const BEYOND = ["stubbornness", "noise", "turnout", "collision"];
const NUMERICS = ["duration", "particles", "smoothing", "time_step", "gradient"];

const rows = (live, path, leaves, signal) =>
  leaves.map((leaf) => control(live, `${path}.${leaf}`, { compact: true, signal }));

function heading(live, path, signal) {
  const name = el("span");
  live.onView((view) => setText(name, ownerOf(`${path}.`, view)), signal);
  return name;
}

function tinted(index, ...children) {
  const entry = el("div", { class: "entry" }, ...children);
  entry.style.setProperty("--tint", LOOKS[index].color);
  return entry;
}

function candidates(live) {
  return entries(live, "candidates", (path, index, signal) => {
    const [name] = rows(live, path, ["name"], signal);
    const head = el("div", { class: "entry-head" }, candidateBadge(index), name, removeButton(live, path, signal));
    return tinted(index, head, rows(live, path, ["start", "opportunism"], signal));
  });
}

function numbered(live, list, leaves, addLabel) {
  const all = entries(live, list, (path, _, signal) => {
    const head = el("div", { class: "entry-head" }, heading(live, path, signal), removeButton(live, path, signal));
    return el("div", { class: "entry" }, head, rows(live, path, leaves, signal));
  });
  return el("div", { class: "list" }, all, addButton(live, list, addLabel), problemLine(live, list));
}

function voters(live) {
  const camps = numbered(live, "electorate.camps", ["center", "spread", "weight"], "Add a camp");
  const bins = el(
    "p",
    { class: "help" },
    "Draw another, or read one from a survey, under ",
    el("a", { href: address("/data") }, "Data"),
    ".",
  );
  camps.hidden = bins.hidden = true;
  live.onView(({ values }) => {
    camps.hidden = values["electorate.shape"] !== "camps";
    bins.hidden = values["electorate.shape"] !== "histogram";
  });
  return [
    control(live, "open_mindedness"),
    control(live, "loyalty"),
    control(live, "electorate.shape", { compact: true }),
    camps,
    bins,
  ];
}

function beyond(live) {
  const powers = entries(live, "candidates", (path, index, signal) => {
    const head = el("div", { class: "entry-head" }, candidateBadge(index), heading(live, path, signal));
    return tinted(index, head, rows(live, path, ["charisma", "reach", "fixed"], signal));
  });
  const about = (path, more = "") => [
    el("h3", {}, fieldAt(path).label),
    el("p", { class: "help" }, fieldAt(path).help + more),
  ];
  return [
    ...BEYOND.map((path) => control(live, path)),
    ...about("candidates.*.charisma", " Left empty, its reach is the open-mindedness."),
    powers,
    ...about("media", " They can be dragged on the chart."),
    numbered(live, "media", ["position", "strength", "reach"], "Add an outlet"),
  ];
}

/** A folded group says how many of its settings are in use, so that none acts unseen. */
function countChanges(live, fold, names) {
  const count = el("span", { class: "count" });
  fold.closest("details").querySelector("summary").append(count);
  live.onView(({ values }) => {
    const inUse = ([path, value]) =>
      names.includes(path.split(".").at(-1)) && (value ?? 0) !== (fieldAt(path).default ?? 0);
    const changed = Object.entries(values).filter(inUse);
    setText(count, changed.length ? `${changed.length} set` : "");
  });
}

export function fillSidebar(page, live) {
  const part = (id) => page.querySelector(`#${id}`);
  part("voters").append(...voters(live));
  part("add-candidate").append(addButton(live, "candidates", "Add a candidate"));
  part("candidates").append(problemLine(live, "candidates"), candidates(live));
  part("beyond").append(...beyond(live));
  part("numerics").append(...NUMERICS.map((path) => control(live, path)));
  countChanges(live, part("beyond"), [...BEYOND, "media", "charisma", "fixed"]);
  countChanges(live, part("numerics"), NUMERICS);
}
