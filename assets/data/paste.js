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

  /** @param {boolean} reveals */
  function read(reveals) {
    clearTimeout(resting);
    if (!box.value.trim()) reading.close();
    else reading.open(new Blob([box.value]), options.title, reading.edits);
    if (reveals) reading.revealNext();
  }

  /** @type {(text: string, edits: import("./forms.js").Edit[], reveals: boolean) => void} */
  function fill(text, edits, reveals) {
    box.value = text;
    reading.edits = edits;
    read(reveals);
  }

  // Corrections outlast the typing of another answer, but not a new paste, to which they may not apply.
  listen(box, "input", ({ inputType }) => {
    const typed = /^(insertText|insertLineBreak|insertCompositionText|delete)/.test(inputType);
    if (!typed || !box.value.trim()) reading.edits = [];
    reading.outdate();
    clearTimeout(resting);
    // The box must not scroll away from someone who is typing. They get a button instead.
    resting = setTimeout(() => read(!typed), typed ? REST_MS : 0);
  });
  for (const example of findAll(element, "[data-example]"))
    listen(example, "click", () => fill(example.dataset.example, [], true));
  listen(find(element, ".to-question"), "click", () => reading.reveal());

  const kept = remembered("answers", () => ({ text: box.value, edits: reading.edits }));
  if (kept?.text) fill(kept.text, kept.edits, false);
  return (told) => reading.hear(told);
}
