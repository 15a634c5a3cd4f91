// The little of the Elections page that needs the browser. The page itself is cvdash/dashboard/elections/.

import { keepSetting } from "../page/address.js";
import { ELECTION } from "../shared/declared.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";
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
 * Takes the reader to the element that new options name.
 * @type {Controller}
 */
export function electionReveal() {
  return ({ id }) => {
    scrollTo({ top: 0 });
    find(document, `#${id}`).focus({ preventScroll: true });
  };
}

/**
 * Streams a file or pasted text to the server, and reports the table's cells, or `{refusal}`.
 * @type {Controller}
 */
export function electionUpload({ element, options, report, signal }) {
  const picker = find(element, "input[type=file]");
  const fields = findAll(element, "[data-option]");
  /** @type {Blob | undefined} */
  let last;
  let sending = new AbortController();

  /** @param {Blob | undefined} table */
  async function send(table) {
    if (!table) return;
    last = table;
    sending.abort();
    const mine = (sending = new AbortController());
    if (table.size > options.largest) return report({ refusal: options.too_large });
    const given = fields.filter((field) => field.value).map((field) => [field.dataset.option, field.value]);
    const body = new Blob([`${JSON.stringify(Object.fromEntries(given))}\n`, table]);
    element.setAttribute("aria-busy", "true");
    try {
      report(await postForJson("/ui/election", body, mine.signal));
    } catch (error) {
      if (error instanceof Refusal) report({ refusal: error.details.message });
    }
    if (mine === sending) element.removeAttribute("aria-busy");
  }

  function sendChosen() {
    send(picker.files[0]);
    // Or choosing the same file, once mended, would be no change.
    picker.value = "";
  }

  /** @param {DragEvent} event */
  function takeFiles(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") send(event.dataTransfer.files[0]);
  }

  listen(find(element, "[data-sends=text]"), "click", () => send(new Blob([find(element, "textarea").value])), signal);
  listen(find(element, "[data-sends=file]"), "click", () => picker.click(), signal);
  listen(picker, "change", sendChosen, signal);
  for (const field of fields) listen(field, "change", () => send(last), signal);
  for (const name of ["dragover", "drop"]) listen(element, name, takeFiles, signal);
}
