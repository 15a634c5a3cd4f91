// The script of the exported HTML file: a stage for the run that the file holds.

import {} from "./shared/color-scheme.js";
import { find, setText } from "./shared/dom.js";
import { unpack } from "./shared/unpack.js";
import { Stage } from "./stage/stage.js";

/** @param {string} base64 */
const viewIn = (base64) => unpack(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);

const host = find(document, "#player");
const { run, pinned, sideBySide } = host.dataset;
const stage = new Stage(host);
const [view, ghost] = [viewIn(run), pinned ? viewIn(pinned) : null];
stage.show({ view, ghost, sideBySide: sideBySide !== undefined });
setText(find(document, "footer code"), `/?${view.link || "version=1"}`);
if (!matchMedia("(prefers-reduced-motion: reduce)").matches) stage.clock.play();
