// What the page's scripts need in order to work beside its callbacks.

import { findAll, setAttribute } from "../shared/dom.js";

/**
 * Fills a `dcc.Store`, for a script that has more to tell than its controller's value.
 * @type {(id: string, data: unknown) => void}
 */
export const store = (id, data) => /** @type {any} */ (window).dash_clientside.set_props(id, { data });

/**
 * While a callback's answer is awaited, the links in a part of the page would lead to what is no longer wanted.
 * @type {(part: HTMLElement, stale: boolean) => void}
 */
export function markStale(part, stale) {
  setAttribute(part, "aria-busy", stale);
  for (const links of findAll(part, ".next-steps")) links.toggleAttribute("inert", stale);
}
