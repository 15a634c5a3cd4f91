// Keeping the part of a step that matters in view.

import { find } from "../shared/dom.js";

export const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** Whether the charts stand under the text, as on a phone, and not beside it. */
export const isStacked = () => getComputedStyle(find(document, ".exhibit")).position !== "sticky";

/** @param {Element} element */
export const bringIntoView = (element) =>
  element.scrollIntoView({ block: "start", behavior: calm.matches ? "auto" : "smooth" });
