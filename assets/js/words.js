// Numbers and fields as the reader sees them.

import { FIELDS } from "./declared.js";

const minus = (text) => text.replace(/^-(?=[0.]*$)/, "").replace("-", "−");

export const decimal = (value, digits) => minus(value.toFixed(digits));
export const brief = (value) => minus(String(Number(value.toPrecision(4))));
export const percent = (share) => `${decimal(100 * share, 1)}%`;

export const fieldAt = (path) => FIELDS[path.replace(/\.\d+(?=\.|$)/g, ".*")];

export function symbolOf(path, view) {
  const [, index, leaf] = path.split(".");
  return (leaf === "opportunism" ? view?.symbols[index] : fieldAt(path).symbol) ?? "";
}

/** Whose field it is: a candidate's, an outlet's or a camp's; or nobody's. */
export function ownerOf(path, view) {
  const [, list, index] = path.match(/(\w+)\.(\d+)\./) ?? [];
  if (!list) return "";
  const numbered = `${{ candidates: "Candidate", media: "Outlet", camps: "Camp" }[list]} ${Number(index) + 1}`;
  return (list === "candidates" && view?.scenario.candidates[index]?.name) || numbered;
}

export function nameOf(path, view) {
  const [owner, { label, kind }] = [ownerOf(path, view), fieldAt(path)];
  return owner ? `${owner}${kind === "switch" ? "" : "’s"} ${label.toLowerCase()}` : label;
}

export function valueInWords(path, value) {
  const field = fieldAt(path);
  if (value == null) return field.unset || "none";
  if (Array.isArray(value)) return `${value.length} values`;
  if (typeof value === "boolean") return value ? "yes" : "no";
  return new Map(field.options).get(value) ?? (typeof value === "number" ? minus(String(value)) : value);
}

// Plotly reads markup in any label, so every trace holds its text escaped, as cvdash/charts/theme.py does it.
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", $: "&#36;", "%": "&#37;" };
const LETTERS = Object.fromEntries(Object.entries(ENTITIES).map((pair) => pair.toReversed()));

export const escaped = (text) => text.replace(/[&<>$%]/g, (letter) => ENTITIES[letter]);
export const unescaped = (text) => text.replace(/&[#\w]+;/g, (entity) => LETTERS[entity] ?? entity);
