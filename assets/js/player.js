// The exported HTML file: a stage for the one run that the file holds.

import { Stage } from "./stage.js";
import { unpack } from "./unpack.js";

const host = document.getElementById("player");
const bytes = Uint8Array.from(atob(host.dataset.run), (letter) => letter.charCodeAt(0));
const stage = new Stage(host);
stage.show(unpack(bytes.buffer));
if (!matchMedia("(prefers-reduced-motion: reduce)").matches) stage.clock.play();
