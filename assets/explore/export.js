// What the buttons of cvdash/dashboard/explore/exports.py do.

import { imageOf } from "../chart/image.js";
import { rememberForBack } from "../page/address.js";
import { download, find, findAll, listen, setText, showModal } from "../shared/dom.js";
import { post, postForJson } from "../shared/net.js";
import { filled } from "../shared/words.js";
import { stages } from "../stage/component.js";
import { canRecord, record } from "./video.js";

const LARGEST_COPY = 10_000_000;

/**
 * @param {{link?: string, pinned?: string, side_by_side: boolean, format: string, density: boolean}} wanted
 * @param {string} prefix for what the file holds, in its name
 */
async function saveFile(wanted, prefix) {
  /** @param {Response} response */
  const read = async (response) => [await response.blob(), response.headers.get("Content-Disposition")];
  const [blob, disposition] = await post("/ui/export", wanted, { read });
  const name = disposition.match(/filename="?([^";]+)/)[1].replace("cvdash-", `cvdash-${prefix}`);
  download(blob, wanted.density ? name.replace("run", "density") : name);
}

/** @type {Controller} */
export function exportDialog({ element, simulation, options, signal }) {
  const [box, status, problem, picker] = ["dialog", "[role=status]", ".problem", "input"].map((part) =>
    find(element, part),
  );
  const [size, whichRun, opener] = [...findAll(box, "select"), find(box, "[data-opens]")];
  let closed = new AbortController();

  /**
   * Shows on a button that its work is under way. Pressing it again meanwhile does nothing.
   * @param {HTMLElement} button
   * @param {() => Promise<unknown>} work
   */
  async function attempt(button, work) {
    if (button.hasAttribute("aria-busy")) return;
    button.setAttribute("aria-busy", "true");
    setText(problem, "");
    setText(status, options.working);
    await work().catch((error) => error.name === "AbortError" || setText(problem, error.message));
    button.removeAttribute("aria-busy");
    if (!find(box, "[aria-busy]")) setText(status, "");
  }

  async function saveVideo() {
    if (!canRecord()) throw new Error(options.no_video);
    /** @param {number} done */
    const progress = (done) => setText(status, filled(options.recording, { percent: 10 * Math.floor(10 * done) }));
    const [video, name] = /** @type {[Blob, string]} */ (await record(stages.get(simulation), progress, closed.signal));
    download(video, name);
  }

  /** @param {any} button */
  async function save(button) {
    const { image, format, density, video } = button.dataset;
    const { ghost, sideBySide } = simulation.extras;
    if (image) {
      const [{ part }, { charts, twin }] = [button.parentElement.dataset, stages.get(simulation)];
      download(await imageOf(charts[part], image, size.value, twin?.charts[part]), `cvdash-${part}.${image}`);
    } else if (video !== undefined) await saveVideo();
    else {
      // The page that plays holds both runs; any other file holds one.
      const run = ghost && format !== "html" && whichRun.value === "pinned" ? ghost : simulation.view;
      const wanted = { link: run?.link, pinned: ghost?.link, side_by_side: sideBySide, format };
      await saveFile({ ...wanted, density: density === "true" }, run === ghost ? "pinned-" : "");
    }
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
    whichRun.closest(".export-row").hidden = !simulation.extras.ghost;
    setText(problem, "");
    closed = new AbortController();
    showModal(box);
  }

  listen(find(element, "button"), "click", open, signal);
  for (const button of findAll(box, ".export-row button:not([data-opens])"))
    listen(button, "click", () => attempt(button, () => save(button)), signal);
  listen(opener, "click", () => picker.click(), signal);
  listen(picker, "change", () => attempt(opener, openFile), signal);
  listen(box, "close", () => closed.abort(), signal);
}
