// The tab remembers the last map in each space, with its zooms, for coming back from another page or space.

import { setting } from "../page/address.js";
import { recall, remember } from "../shared/session.js";

/** @typedef {{choice: unknown, link: string, settings: Record<string, string>}} Remembered */

/** @param {View} view */
const keyFor = (view) => `cvdash.map.${view.scenario.dimensions}`;

/** @type {(view: View) => Remembered | null} */
export const lastMap = (view) => recall(keyFor(view));

/** @type {(view: View, map: Omit<Remembered, "link">) => void} */
export const keepMap = (view, { choice, settings }) => remember(keyFor(view), { choice, settings, link: view.link });

/** @type {Remembered | null | undefined} */
let atStart;

/**
 * What to open the page on: the remembered map, unless the address asks for another. It is decided once.
 * @param {View} view
 */
export function mapAtStart(view) {
  if (atStart !== undefined) return atStart;
  const remembered = lastMap(view);
  const settings = Object.entries(remembered?.settings ?? {});
  const bare = settings.every(([key]) => !setting(key));
  return (atStart = bare || settings.every(([key, value]) => (setting(key) ?? "") === value) ? remembered : null);
}
