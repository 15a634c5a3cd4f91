// What the buttons of cvdash/dashboard/explore/exports.py do.

import { imageOf } from "../chart/image.js";
import { rememberForBack } from "../page/address.js";
import { download, find, findAll, listen, setText, showModal } from "../shared/dom.js";
import { post, postForJson } from "../shared/net.js";
import { filled } from "../shared/words.js";
import { stages } from "../stage/component.js";
import { canRecord, record } from "./video.js";

const LARGEST_COPY = 10_000_000;

/** @param {{link?: string, pinned?: string, format: string, density: boolean}} wanted */
async function saveFile(wanted) {
  /** @param {Response} response */
  const read = async (response) => [await response.blob(), response.headers.get("Content-Disposition")];
  const [blob, disposition] = await post("/ui/export", wanted, { read });
  const name = disposition.match(/filename="?([^";]+)/)[1];
  download(blob, wanted.density ? name.replace("run", "density") : name);
}

/** @type {Controller} */
export function exportDialog({ element, simulation, options, signal }) {
  const [box, status, problem, picker] = ["dialog", "[role=status]", ".problem", "input"].map((part) =>
    find(element, part),
  );
  let closed = new AbortController();

  /** @param {() => Promise<unknown>} work */
  async function attempt(work) {
    setText(problem, "");
    await work().catch((error) => error.name === "AbortError" || setText(problem, error.message));
    setText(status, "");
  }

  /** @param {HTMLButtonElement} button */
  async function saveVideo(button) {
    if (!canRecord()) throw new Error(options.no_video);
    /** @param {number} done */
    const progress = (done) => setText(status, filled(options.recording, { percent: 10 * Math.floor(10 * done) }));
    button.disabled = true;
    const recording = record(stages.get(simulation), simulation.view, progress, closed.signal);
    const [video, name] = /** @type {[Blob, string]} */ (await recording.finally(() => (button.disabled = false)));
    download(video, name);
  }

  /** @param {any} button */
  async function press(button) {
    const { image, format, density, video, opens } = button.dataset;
    if (image) {
      const { part } = button.parentElement.dataset;
      download(await imageOf(stages.get(simulation).charts[part], image), `cvdash-${part}.${image}`);
    } else if (format) {
      const [link, pinned] = [simulation.view?.link, simulation.extras.ghost?.link];
      await saveFile({ link, pinned, format, density: density === "true" });
    } else if (video !== undefined) await saveVideo(button);
    else if (opens !== undefined) picker.click();
  }

  async function openFile() {
    const [file] = picker.files;
    picker.value = "";
    // A copy, since the browser cannot send a file again once it has changed on disk. The server refuses a large one.
    const chosen = new Blob([await file.slice(0, LARGEST_COPY).arrayBuffer()]);
    // A file has the fields' names, and not their labels.
    const { link } = await postForJson("/ui/open", chosen).catch((error) => Promise.reject(error.details ?? error));
    rememberForBack();
    simulation.open(link);
    box.close();
  }

  function open() {
    if (!simulation.view) return;
    const { charts } = stages.get(simulation);
    for (const row of findAll(box, "[data-part]")) row.hidden = !charts[row.dataset.part]?.element.clientWidth;
    setText(problem, "");
    closed = new AbortController();
    showModal(box);
  }

  listen(find(element, "button"), "click", open, signal);
  for (const button of findAll(box, ".export-row button"))
    listen(button, "click", () => attempt(() => press(button)), signal);
  listen(picker, "change", () => attempt(openFile), signal);
  listen(box, "close", () => closed.abort(), signal);
}
