// The little of the Elections page that needs the browser. The page itself is cvdash/dashboard/elections/.

import { keepSetting } from "../page/address.js";
import { ELECTION } from "../shared/declared.js";
import { find, listen, setText } from "../shared/dom.js";
import { number } from "../shared/words.js";

/**
 * The number beside a slider keeps up with a drag. Python hears of the value when the slider is released.
 * @type {Controller}
 */
export function electionSlider({ element, options, signal }) {
  const input = find(element, "input");
  /** @param {number} value */
  function show(value) {
    setText(find(element, ".reading"), number("position", value));
    input.style.setProperty("--filled", (value - input.min) / (input.max - input.min));
  }
  show(options.value);
  listen(input, "input", () => show(input.valueAsNumber), signal);
}

/**
 * Its options are the page's keys in the link. A link with a mistake stays as it is until something is changed.
 * @type {Controller}
 */
export function electionAddress({ options }) {
  const given = [...new URLSearchParams(location.search).keys()].filter((key) => key.startsWith(ELECTION));
  let kept = [...given, ...Object.keys(options)];
  return (settings) => {
    for (const key of new Set([...kept, ...Object.keys(settings)])) keepSetting(key, settings[key]);
    kept = Object.keys(settings);
  };
}

/**
 * Takes the reader to the element that new options name. With a control to `focus`, it goes as far up as it can.
 * @type {Controller}
 */
export function electionReveal() {
  return ({ id, focus }) => {
    // The callback that names the element may also be laying it out.
    requestAnimationFrame(() => {
      const target = find(document, `#${id}`);
      if (focus) scrollTo({ top: 0 });
      target.scrollIntoView({ block: "nearest" });
      // Otherwise a new form may have taken the place of the button that was pressed.
      const control = focus ? find(document, `#${focus}`) : target.closest("form")?.querySelector("button");
      control?.focus({ preventScroll: true });
    });
  };
}
