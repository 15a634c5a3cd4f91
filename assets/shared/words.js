// Writes words and numbers as cvdash/charts/wording.py declares them.

import { ENTITIES, FIELDS, FORMATS, MINUS, WORDS } from "./declared.js";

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

/** @param {string} path */
export const fieldAt = (path) => FIELDS[path.replace(/\.\d+(?=\.|$)/g, ".*")];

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
