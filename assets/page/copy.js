// Copying to the clipboard.

import { find, listen, setText } from "../shared/dom.js";

/** @type {Controller} */
export function copy({ element, options, signal }) {
  const source = /** @type {any} */ (element.firstElementChild);
  const select = () => (source.select ? source.select() : getSelection()?.selectAllChildren(source));
  async function copyIt() {
    select();
    // Over plain HTTP, as in a classroom, only the older way exists.
    const copied = await (navigator.clipboard?.writeText(source.value ?? source.textContent) ?? Promise.reject()).then(
      () => true,
      () => document.execCommand("copy"),
    );
    setText(find(element, "[role=status]"), copied ? options.copied : options.selected);
  }
  listen(source, "focus", select, signal);
  listen(find(element, "button"), "click", copyIt, signal);
}
