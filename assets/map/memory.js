// The tab remembers the last map in each space, with its zooms, for coming back from another page or space.

import { setting } from "../page/address.js";

/** @typedef {{choice: unknown, link: string, settings: Record<string, string>}} Remembered */

/** @param {View} view */
const keyFor = (view) => `cvdash.map.${view.scenario.dimensions}`;

/** @type {(view: View) => Remembered | null} */
export function recall(view) {
  try {
    return JSON.parse(sessionStorage.getItem(keyFor(view)) ?? "null");
  } catch {
    return null;
  }
}

/** @type {(view: View, map: Omit<Remembered, "link">) => void} */
export function remember(view, { choice, settings }) {
  try {
    sessionStorage.setItem(keyFor(view), JSON.stringify({ choice, settings, link: view.link }));
  } catch {
    // A browser that refuses storage starts on the usual map.
  }
}

/** @type {Remembered | null | undefined} */
let atStart;

/**
 * What to open the page on: the remembered map, unless the address asks for another. It is decided once.
 * @param {View} view
 */
export function recallAtStart(view) {
  if (atStart !== undefined) return atStart;
  const remembered = recall(view);
  const settings = Object.entries(remembered?.settings ?? {});
  const bare = settings.every(([key]) => !setting(key));
  return (atStart = bare || settings.every(([key, value]) => (setting(key) ?? "") === value) ? remembered : null);
}
