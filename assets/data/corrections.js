// @ts-nocheck
// How the file was read: each decision, where it came from, and a control that changes it.

import { el, newId } from "../shared/dom.js";
import { orderEditor, scaleForm, select, typedForm } from "./fields.js";
import { LABELS, NONE } from "./phrases.js";

const LONGEST_LABEL = 70;
const AUTOMATIC = ["", "Work it out"];
const SEPARATORS = [
  AUTOMATIC,
  [",", "Comma"],
  [";", "Semicolon"],
  ["tab", "Tab"],
  ["|", "Bar"],
  ["space", "Spaces"],
  [NONE, "None: one column"],
];
const ENCODINGS = [
  AUTOMATIC,
  ["utf-8-sig", "UTF-8"],
  ["utf-16", "UTF-16"],
  ["cp1252", "Western European"],
  ["mac_roman", "Western European, old Mac"],
  ["cp1250", "Central European"],
  ["cp1251", "Cyrillic"],
  ["cp1253", "Greek"],
  ["cp1254", "Turkish"],
  ["cp1255", "Hebrew"],
  ["cp1256", "Arabic"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["cp932", "Japanese"],
  ["cp949", "Korean"],
];
const BASES = { given: "your choice", answers: "from the answers", labels: "from the wording", assumed: "assumed" };

function line(field, control, basis) {
  const id = newId();
  const origin = basis && el("span", { class: `origin ${basis}` }, BASES[basis]);
  if (control.matches("select")) control.setAttribute("aria-labelledby", id);
  return el("div", { class: "decision" }, el("span", { id }, LABELS[field]), control, origin);
}

function folded(name, title, reading, ...content) {
  const ontoggle = ({ target }) => (reading.view[name] = target.open);
  return el(
    "details",
    { open: reading.view[name], ontoggle },
    el("summary", {}, title),
    el("div", { class: "stack" }, content),
  );
}

/** The scale's points, and the answers that were dropped but could be given a place. */
export function placeable({ labels, scale, dropped }) {
  if (labels?.length !== scale?.[1] - scale?.[0] + 1) return null;
  const others = Object.keys(dropped).flatMap((reason) => reason.match(/^[^:]+: (.+)/s)?.[1] ?? []);
  return [...labels.map((text) => ({ text, used: true })), ...others.map((text) => ({ text, used: false }))];
}

/** `found` is a survey, or as much of one as was known when the reader stopped. */
export function correctionsForm(found, reading) {
  const { corrections } = reading;
  const given = (field) => (field in corrections ? "given" : null);
  const chooser = (field, options, value) => {
    const all = value == null ? [["", "Not known yet"], ...options] : options;
    const control = select(field, all, value ?? "", (chosen) => reading.correct(field, chosen || null));
    return line(field, control, given(field));
  };
  const columns = found.columns?.map(({ name, label }) => [
    name,
    label ? `${name}: ${label.slice(0, LONGEST_LABEL)}` : name,
  ]);
  const role = (field, without) =>
    columns?.length > 1 &&
    chooser(field, [[NONE, without], ...columns], field in found ? (found[field] ?? NONE) : corrections[field]);

  const known = "column" in found;
  const scale = found.scale ?? corrections.scale?.split(":") ?? [];
  const reverse = String(found.reverse ?? corrections.reverse ?? "");
  const [low, high] = found.scale ?? ["The lowest", "The highest"];
  const sides = [...(reverse ? [] : [AUTOMATIC]), ["false", `${low} is the left`], ["true", `${high} is the left`]];
  const direction = select("reverse", sides, reverse, (side) =>
    reading.correct("reverse", side ? side === "true" : null),
  );
  const codes = el("input", {
    type: "text",
    name: "missing",
    value: corrections.missing,
    placeholder: "such as 8, 9",
    "aria-label": "Codes or words that mean no answer",
  });
  const missing = typedForm("non-answers", codes, () => reading.correct("missing", codes.value.trim() || null));
  const answers = placeable(found);

  return el(
    "div",
    { class: "decisions stack", role: "group", "aria-label": "How it was read" },
    el("h4", {}, "How it was read"),
    found.sheets?.length > 1 &&
      chooser(
        "sheet",
        found.sheets.map((name) => [name, name]),
        found.sheet,
      ),
    columns && chooser("column", columns, found.column ?? corrections.column),
    known && line("scale", scaleForm(scale, "scale", reading), found.basis?.scale ?? given("scale")),
    known && line("reverse", direction, found.basis?.direction ?? given("reverse")),
    role("weight", "None: all equal"),
    role("wave", "None: all together"),
    role("count", "None: one per row"),
    known && line("missing", missing, given("missing")),
    answers && folded("order", LABELS.order, reading, orderEditor(answers, "order", reading)),
    !found.sheets?.length &&
      folded(
        "text",
        "Separator and encoding",
        reading,
        chooser("separator", SEPARATORS, corrections.separator ?? ""),
        chooser("encoding", ENCODINGS, corrections.encoding ?? ""),
      ),
  );
}
