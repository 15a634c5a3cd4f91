// Tabs, with the open one kept in the address. An address that names none opens the one that was last used.

import { find, findAll, listen, setAttribute } from "../shared/dom.js";
import { remembered } from "./memory.js";

/** @type {Controller} */
export function tabs({ element, signal }) {
  const all = findAll(element, "[role=tab]");

  function follow() {
    const open = all.find((tab) => tab.dataset.hash === location.hash) ?? all[0];
    for (const tab of all) {
      setAttribute(tab, "aria-selected", tab === open);
      tab.tabIndex = tab === open ? 0 : -1;
      find(element, `#${tab.getAttribute("aria-controls")}`).hidden = tab !== open;
    }
  }

  /** @param {HTMLElement} tab */
  function show(tab) {
    history.replaceState(history.state, "", tab.dataset.hash);
    follow();
  }

  all.forEach((tab, at) => {
    /** @type {Record<string, number>} */
    const steps = { ArrowLeft: at - 1, ArrowRight: (at + 1) % all.length, Home: 0, End: -1 };
    listen(tab, "click", () => show(tab));
    listen(tab, "keydown", (event) => {
      if (!(event.key in steps)) return;
      event.preventDefault();
      show(all.at(steps[event.key]));
      all.at(steps[event.key]).focus();
    });
  });
  listen(window, "hashchange", follow, signal);
  const last = remembered("tab", () => find(element, "[role=tab][aria-selected=true]").dataset.hash);
  if (!location.hash && last && last !== all[0].dataset.hash) history.replaceState(history.state, "", last);
  follow();
}
