// Keeping the part of a step that matters in view.

import { find } from "../shared/dom.js";

const ENOUGH_PIXELS = 110;

export const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** Whether the charts stand under the text, as on a phone, and not beside it. */
export const isStacked = () => getComputedStyle(find(document, ".exhibit")).position !== "sticky";

/**
 * Scrolls only if the top of the element, and a few lines under it, are off the screen.
 * @param {Element} element
 */
export function reveal(element) {
  const { top } = element.getBoundingClientRect();
  if (top < 0 || top > innerHeight - ENOUGH_PIXELS) bringIntoView(element);
}

/** @param {Element} element */
export const bringIntoView = (element) =>
  element.scrollIntoView({ block: "start", behavior: calm.matches ? "auto" : "smooth" });
