// What a style sheet cannot do for printing.

import { setTheme } from "../shared/color-scheme.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { setting, wholeLink } from "./address.js";

/** @type {Controller} */
export function printing({ element, signal }) {
  /** @type {HTMLDetailsElement[]} */
  let unfolded = [];

  function before() {
    setTheme("light");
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
