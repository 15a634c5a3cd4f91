// Choosing a file, or dropping it anywhere on the page.

import { find, listen } from "../shared/dom.js";
import { packed, remembered, unpacked } from "./memory.js";
import { Reading } from "./reading.js";

/** @type {Controller} */
export function upload(mounted) {
  const { element, options, signal } = mounted;
  const reading = new Reading(mounted);
  const [zone, picker] = [find(element, ".drop-zone"), find(element, "input[type=file]")];
  const openTab = () => find(document, `[aria-controls=${element.closest("[role=tabpanel]")?.id}]`).click();

  // The reading is stored first, so that it is the bytes that are left out if storage runs short.
  const kept = remembered("upload", () => reading.state);
  /** @type {ArrayBuffer | null | undefined} */
  let bytes = unpacked(remembered("upload-bytes", () => packed(bytes)));
  if (kept) {
    zone.classList.add("used");
    reading.resume(kept, bytes);
  }

  /** @param {File[]} files */
  function take([file, ...more]) {
    if (!file) return;
    openTab();
    if (more.length) reading.refuse(options.several);
    else if (reading.open(file, file.name)) {
      zone.classList.add("used");
      reading.revealNext();
      const awaited = reading.bytes;
      bytes = null;
      awaited?.then((read) => awaited === reading.bytes && (bytes = read));
    }
    // Or choosing the same file, once mended, would be no change.
    picker.value = "";
  }

  /** @type {(name: string, act: (files: File[]) => void) => void} */
  function onFiles(name, act) {
    /** @param {DragEvent} event */
    function heard(event) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("ready", name === "dragover");
      act([...event.dataTransfer.files]);
    }
    listen(window, name, heard, signal);
  }

  onFiles("dragenter", openTab);
  onFiles("dragover", () => {});
  onFiles("dragleave", () => {});
  onFiles("drop", take);
  listen(find(zone, "button"), "click", () => picker.click());
  listen(picker, "change", () => take([...picker.files]));
  return (told) => reading.hear(told);
}
