// The switch between one issue and two. The tab remembers each space's last scenario and pin.

import { keepPinned, keepSetting, onPinned, pinnedLink, rememberForBack, setting } from "../page/address.js";
import { findAll, listen } from "../shared/dom.js";
import { recall, remember } from "../shared/session.js";

const STORED = "cvdash.spaces";

/** @typedef {{link?: string, pin?: string | null, sideBySide?: boolean}} Remembered */

/** @param {string} link */
const spaceOf = (link) => (Number(new URLSearchParams(link).get("dimensions")) === 2 ? "2" : "1");

/** @type {Controller} */
export function spaces({ element, simulation, signal }) {
  const buttons = findAll(element, "button");
  /** @type {Record<string, Remembered>} By the number of dimensions. */
  const memory = recall(STORED) ?? {};
  /** @type {string | undefined} The space on view. */
  let here;

  /** @type {(space: string, more: Remembered) => void} */
  function note(space, more) {
    memory[space] = { ...memory[space], ...more };
    remember(STORED, memory);
  }

  /** @param {string} space */
  const rememberPin = (space) => note(space, { pin: pinnedLink(), sideBySide: setting("compare") === "1" });

  /** @param {Remembered} remembered */
  function restorePin({ pin = null, sideBySide = false }) {
    keepSetting("compare", sideBySide);
    keepPinned(pin);
  }

  /** However the run came to be in another space: by the switch, a preset, a file, Undo or Back. */
  simulation.onView(({ link }) => {
    const [before, pin] = [here, pinnedLink()];
    here = spaceOf(link);
    note(here, { link });
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.dimensions === here);
    if (before) return before === here || restorePin(memory[here]);
    // The link that opened the page says what is pinned. A pin of the other space waits there.
    rememberPin(pin === null ? here : spaceOf(pin));
    if (pin !== null && spaceOf(pin) !== here) restorePin({});
  }, signal);
  onPinned(() => here && rememberPin(here), signal);

  /** @param {Record<string, string>} choice a button's data */
  function choose({ dimensions, opens }) {
    if (dimensions === here && !simulation.awaits()) return;
    if (dimensions !== here) rememberForBack();
    simulation.open(memory[dimensions]?.link ?? opens);
  }
  for (const button of buttons) listen(button, "click", () => choose(button.dataset), signal);
}
