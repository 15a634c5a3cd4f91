// The masthead's own buttons.

import { setTheme } from "../shared/color-scheme.js";
import { find, listen } from "../shared/dom.js";
import { keepSetting } from "./address.js";

/** @type {Controller} */
export function themeToggle({ element, signal }) {
  function toggle() {
    const other = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
    setTheme(other);
    keepSetting("theme", other);
  }
  listen(element, "click", toggle, signal);
}

/**
 * Moves the focus past the masthead, and leaves the address alone, as the Data page keeps its tab there.
 * @type {Controller}
 */
export function skip({ element, signal }) {
  /** @param {Event} event */
  function toContent(event) {
    event.preventDefault();
    const main = find(document, "main");
    main.tabIndex = -1;
    main.focus();
  }
  listen(element, "click", toContent, signal);
}
