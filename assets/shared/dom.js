// Building the page. Strings always become text, so a user's words are never read as markup.

import { ICONS } from "./declared.js";
import { say } from "./words.js";

/** @typedef {Record<string, any>} Attributes A name such as `onclick` adds a listener. */

/**
 * @param {Element} node
 * @param {Attributes | undefined} attributes
 * @param {any[]} children
 * @returns {any}
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

/** @type {(tag: string, attributes?: Attributes, ...children: any[]) => any} */
export const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: any[]) => any} */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * A part that the Python layout is known to have.
 * @type {(within: ParentNode, selector: string) => any}
 */
export const find = (within, selector) => within.querySelector(selector);

/** @type {(within: ParentNode, selector: string) => any[]} */
export const findAll = (within, selector) => [...within.querySelectorAll(selector)];

/** @type {(target: EventTarget, name: string, listener: (event: any) => unknown, signal?: AbortSignal) => void} */
export const listen = (target, name, listener, signal) => target.addEventListener(name, listener, { signal });

let lastId = 0;
export const newId = () => `cvdash-${++lastId}`;

/**
 * Leaves equal text alone, which spares a layout and a screen reader's repetition.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent === text) return;
  // Replacing the text's node would have the browser work out the page's styles again, in every frame of playback.
  if (text && node.firstChild instanceof Text && node.firstChild === node.lastChild) node.firstChild.data = text;
  else node.textContent = text;
}

/** @type {(node: Element, name: string, value: unknown) => void} */
export function setAttribute(node, name, value) {
  if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
}

/** @param {string} name */
export const icon = (name) =>
  svg("svg", { viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

/** @type {(label: any, onclick: () => unknown, attributes?: Attributes) => HTMLButtonElement} */
export const button = (label, onclick, attributes) => el("button", { type: "button", onclick, ...attributes }, label);

/** @type {(name: string, label: string, onclick: () => unknown) => HTMLButtonElement} */
export const iconButton = (name, label, onclick) =>
  button(icon(name), onclick, { class: "quiet square", "aria-label": label, title: label });

/**
 * Opens a dialog, which a click outside it or on its close button shuts.
 * @param {HTMLDialogElement} box
 */
export function showModal(box) {
  box.onclick = ({ target }) => {
    if (target === box || /** @type {Element} */ (target).closest("[data-closes]")) box.close();
  };
  box.showModal();
}

/**
 * Shows a table in a dialog. The first row is its heading.
 * @param {string} title
 * @param {string[][]} rows
 */
export function showTable(title, [heading, ...rows]) {
  /** @type {(tag: string) => (cells: string[]) => HTMLElement} */
  const rowOf = (tag) => (cells) => el("tr", {}, ...cells.map((cell) => el(tag, {}, String(cell))));
  const table = el("table", {}, el("thead", {}, rowOf("th")(heading)), el("tbody", {}, rows.map(rowOf("td"))));
  const closes = { type: "button", class: "quiet square", "aria-label": say("close"), "data-closes": true };
  const head = el("div", { class: "section-head" }, el("h2", {}, title), el("button", closes, icon("close")));
  const box = el("dialog", { "aria-label": title }, el("div", { class: "dialog-body" }, head, table));
  listen(box, "close", () => box.remove());
  overlay().append(box);
  showModal(box);
}

/** @type {HTMLElement | undefined} */
let ours;

/** Our own place at the end of the page, for dialogs and the banner. In somebody's app, it has our styles. */
export const overlay = () => (ours ??= document.body.appendChild(el("div", { class: "cvdash" })));

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
