// Writes words and numbers as cvdash/charts/wording.py declares them.

import { ENTITIES, FIELDS, FORMATS, MINUS, PLANE_FIELDS, WORDS } from "./declared.js";

/** The value of a path with a star, such as `candidates.*.strategy`, if the entries differ. */
export const MIXED = "mixed";

/** @param {string} text */
export const withMinus = (text) => text.replace(/^-(?=[0.]*$)/, "").replace("-", MINUS);

/**
 * @param {"time" | "position" | "edge" | "share"} kind
 * @param {number} value
 */
export function number(kind, value) {
  const { decimals, factor, suffix } = FORMATS[kind];
  return withMinus((factor * value).toFixed(decimals)) + suffix;
}

/**
 * @param {string} template with names in braces
 * @param {Record<string, unknown>} values
 */
export const filled = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => String(values[name]));

/**
 * @param {string} key
 * @param {Record<string, unknown>} [values]
 */
export const say = (key, values = {}) => filled(WORDS[key], values);

/** @param {View | null} [view] */
export const inPlane = (view) => view?.scenario.dimensions === 2;

/**
 * A field's declaration for a run's scenario; with no run, on the line.
 * @param {string} path
 * @param {View | null} [view]
 */
export function fieldAt(path, view) {
  const pattern = path.replace(/\.\d+(?=\.|$)/g, ".*");
  const own = view?.fields[path] ?? view?.fields[pattern];
  return own || (inPlane(view) && PLANE_FIELDS[pattern]) || (FIELDS[pattern] ?? PLANE_FIELDS[pattern]);
}

/**
 * The value at a path, which may name one coordinate of a pair; undefined if the scenario has no such path.
 * @param {string} path
 * @param {View} view
 */
export function valueAt(path, { values, scenario }) {
  if (path in values) return values[path];
  const [list, field] = path.split(".*.");
  if (field) {
    const each = new Set(Array.from({ length: values[list] }, (_, index) => values[`${list}.${index}.${field}`]));
    return each.size > 1 ? MIXED : [...each][0];
  }
  const [whole, index] = [path.slice(0, path.lastIndexOf(".")), Number(path.split(".").at(-1))];
  // An axis that has no name is left out of a scenario.
  if (whole === "axes") return index < scenario.dimensions ? "" : undefined;
  return Array.isArray(values[whole]) ? values[whole][index] : undefined;
}

/**
 * Until there is a run, a field has only its own label.
 * @param {string} path
 * @param {View | null} view
 */
export const nameOf = (path, view) => view?.labels[path]?.[0] ?? fieldAt(path).label;

/**
 * @param {string} path
 * @param {View | null} view
 */
export const symbolOf = (path, view) => view?.labels[path]?.[1] ?? fieldAt(path).symbol;

const LETTERS = Object.fromEntries(Object.entries(ENTITIES).map(([letter, entity]) => [entity, letter]));

/**
 * Plotly reads markup in any label, so every trace holds its text escaped.
 * @param {string} text
 */
export const escaped = (text) => Array.from(text, (letter) => ENTITIES[letter] ?? letter).join("");

/** @param {string} text */
export const unescaped = (text) => text.replace(/&[#\w]+;/g, (entity) => LETTERS[entity] ?? entity);
