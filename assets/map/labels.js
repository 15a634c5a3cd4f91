// The room that words take on a chart, so that they can be kept off one another.

import { LAYOUT } from "../shared/declared.js";
import { look } from "../shared/theme.js";

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box In pixels. */

export const LABEL_FONT = { size: 13, weight: 600 };
const [LINE_PIXELS, PADDING_PIXELS] = [19, 5];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * The width and the height of a label, with a little space around it.
 * @param {string} text
 */
export function sizeOf(text) {
  ruler.font = `${LABEL_FONT.weight} ${LABEL_FONT.size * look.scale}px ${LAYOUT.font.family}`;
  return [ruler.measureText(text).width + 2 * PADDING_PIXELS * look.scale, LINE_PIXELS * look.scale];
}

/**
 * @param {number} x
 * @param {number} y the middle of the box
 * @param {number[]} size
 * @param {"left" | "center" | "right"} side of `x`
 * @returns {Box}
 */
export function boxAt(x, y, [width, height], side) {
  const left = x - width * { left: 1, center: 0.5, right: 0 }[side];
  return { left, right: left + width, top: y - height / 2, bottom: y + height / 2 };
}

/** @type {(box: Box, within: Box, taken: Box[]) => boolean} Whether it lies `within`, and on nothing that is `taken`. */
export const isFree = ({ left, right, top, bottom }, within, taken) =>
  left >= within.left &&
  right <= within.right &&
  top >= within.top &&
  bottom <= within.bottom &&
  !taken.some((other) => left < other.right && other.left < right && top < other.bottom && other.top < bottom);
