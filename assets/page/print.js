// What a style sheet cannot do for printing.

import { setTheme } from "../shared/color-scheme.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { setting, wholeLink } from "./address.js";

/**
 * Chromium prints a canvas that has just been painted by replaying the strokes, and a heat map then comes out blank.
 * Once a pixel has been written directly, it prints the pixels.
 * @param {HTMLCanvasElement} canvas
 */
function keepAsPixels(canvas) {
  const context = canvas.getContext("2d");
  context?.putImageData(context.getImageData(0, 0, 1, 1), 0, 0);
}

/** @type {Controller} */
export function printing({ element, signal }) {
  /** @type {HTMLDetailsElement[]} */
  let unfolded = [];

  function before() {
    setTheme("light");
    // The charts repaint for the new theme in a microtask, and this comes after it.
    queueMicrotask(() => findAll(document, ".picture canvas").forEach(keepAsPixels));
    setText(find(element, "span"), wholeLink(["present", "embed"]) + location.hash);
    // Any folded section that has a field in use is printed too.
    unfolded = findAll(document, ".fold:not([open]):has(.count:not(:empty))");
    for (const fold of unfolded) fold.open = true;
  }

  function after() {
    setTheme(setting("theme") ?? null);
    for (const fold of unfolded) fold.open = false;
  }

  listen(window, "beforeprint", before, signal);
  listen(window, "afterprint", after, signal);
}
