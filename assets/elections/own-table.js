// Sends the user's table to be read. cvdash/dashboard/elections/own_table.py lays out what comes back.

import { packed, remembered, unpacked } from "../data/memory.js";
import { find, findAll, listen } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";

/** @type {Controller} */
export function electionUpload({ element, options, report, signal }) {
  const { largest, words } = options;
  const [box, picker] = [find(element, "textarea"), find(element, "input[type=file]")];
  const fields = findAll(element, "[data-option]");
  const inputs = [box, ...fields];
  /** @type {{title: string, size: number, bytes: Promise<BlobPart | null>} | undefined} The table that was last given. */
  let table;
  /** @type {any} The cells of that table, or its refusal; null once they are out of date. */
  let read = null;
  /** @type {Record<string, string>} What is in the form's boxes, by name. It outlasts a table that is refused. */
  let typed = {};
  /** @type {ArrayBuffer | null} Its bytes, once the browser has read them. */
  let copy = null;
  let sending = new AbortController();

  function outdate() {
    sending.abort();
    element.removeAttribute("aria-busy");
    read = null;
  }

  /** @type {(file: Blob, title: string) => void} */
  function hold(file, title) {
    outdate();
    // A copy, since the browser cannot send a file again once it has changed on disk.
    const bytes = file.size > largest ? Promise.resolve(null) : file.arrayBuffer().catch(() => null);
    table = { title, size: file.size, bytes };
    copy = null;
    bytes.then((read) => table?.bytes === bytes && (copy = read));
  }

  const holdText = () => hold(new Blob([box.value]), words.pasted);

  /** @type {(held: NonNullable<typeof table>, stop: AbortSignal) => Promise<object>} */
  async function cellsOf({ title, size, bytes }, stop) {
    const content = await bytes;
    if (!content) return { refusal: size > largest ? words.tooLarge : words.unopened };
    const given = fields.filter((field) => field.value).map((field) => [field.dataset.option, field.value]);
    const body = new Blob([`${JSON.stringify(Object.fromEntries(given))}\n`, content]);
    return postForJson("/ui/election", body, stop).then(
      (cells) => ({ ...cells, title }),
      (error) => (error instanceof Refusal ? { refusal: error.details.message } : {}),
    );
  }

  /** @param {"form" | "fit"} wanted */
  async function send(wanted) {
    if (table) {
      outdate();
      const mine = (sending = new AbortController());
      element.setAttribute("aria-busy", "true");
      const answer = await cellsOf(table, mine.signal);
      if (mine.signal.aborted) return;
      element.removeAttribute("aria-busy");
      read = answer;
    }
    if (read) report({ ...read, typed, wanted, time: Date.now() });
  }

  /** @param {File | undefined} file */
  function sendFile(file) {
    if (!file) return;
    hold(file, file.name);
    send("form");
    // Or choosing the same file, once mended, would be no change.
    picker.value = "";
  }

  /** @param {DragEvent} event */
  function takeFiles(event) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") sendFile(event.dataTransfer.files[0]);
  }

  /** @param {any} event */
  function noteTyping({ target }) {
    if (target.form) typed = { ...typed, [target.name]: target.value };
    // Emptying the box does not put a chosen file aside.
    else if (target === box && (box.value.trim() || table?.title === words.pasted)) holdText();
  }

  function sendText() {
    holdText();
    send("form");
  }

  /** @param {SubmitEvent} event */
  function fit(event) {
    event.preventDefault();
    send("fit");
  }

  listen(element, "input", noteTyping, signal);
  listen(element, "submit", fit, signal);
  listen(find(element, "[data-sends=text]"), "click", sendText, signal);
  listen(find(element, "[data-sends=file]"), "click", () => picker.click(), signal);
  listen(picker, "change", () => sendFile(picker.files[0]), signal);
  for (const field of fields) listen(field, "change", () => send("form"), signal);
  for (const name of ["dragover", "drop"]) listen(element, name, takeFiles, signal);

  // Of a large file, only the cells are kept.
  const kept = remembered("election-table", () => ({
    values: inputs.map((input) => input.value),
    title: table?.title,
    read: read?.rows && read,
    typed,
  }));
  const bytes = unpacked(remembered("election-bytes", () => packed(copy)));
  if (!kept) return;
  inputs.forEach((input, at) => (input.value = kept.values[at]));
  if (bytes) hold(new Blob([bytes]), kept.title);
  ({ read, typed } = kept);
  if (read) report({ ...read, typed, wanted: null });
}
