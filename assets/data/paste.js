// Answers pasted or typed, and read as they come.

import { find, findAll, listen } from "../shared/dom.js";
import { remembered } from "./memory.js";
import { Reading } from "./reading.js";

const REST_MS = 500;

/** @type {Controller} */
export function paste(mounted) {
  const { element, options } = mounted;
  const [reading, box] = [new Reading(mounted), find(element, "textarea")];
  let resting = 0;

  function read() {
    clearTimeout(resting);
    if (!box.value.trim()) reading.close();
    else reading.open(new Blob([box.value]), options.title, reading.edits);
  }

  /** @type {(text: string, edits: import("./forms.js").Edit[]) => void} */
  function fill(text, edits) {
    box.value = text;
    reading.edits = edits;
    read();
  }

  // Corrections outlast the typing of another answer, but not a new paste, to which they may not apply.
  listen(box, "input", ({ inputType }) => {
    const typed = /^(insertText|insertLineBreak|insertCompositionText|delete)/.test(inputType);
    if (!typed || !box.value.trim()) reading.edits = [];
    reading.outdate();
    clearTimeout(resting);
    resting = setTimeout(read, typed ? REST_MS : 0);
  });
  for (const example of findAll(element, "[data-example]"))
    listen(example, "click", () => fill(example.dataset.example, []));

  const kept = remembered("answers", () => ({ text: box.value, edits: reading.edits }));
  if (kept?.text) fill(kept.text, kept.edits);
  return (told) => reading.hear(told);
}
