// @ts-nocheck
// Tabs, with the open one kept in the address.

import { button, el, svg } from "../shared/dom.js";

export class Tabs {
  #tabs;

  constructor(host, label, tabs) {
    this.#tabs = tabs.map(({ name, title, hint, glyph, panel }) => {
      const face = [
        svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: glyph })),
        el("strong", {}, title),
        el("span", { class: "help" }, hint),
      ];
      const [id, panelId] = [`${name}-tab`, `${name}-panel`];
      return {
        name,
        tab: button(face, () => this.show(name), { id, role: "tab", "aria-controls": panelId }),
        panel: el("div", { id: panelId, role: "tabpanel", "aria-labelledby": id }, panel),
      };
    });
    const list = el("div", { role: "tablist", "aria-label": label, onkeydown: (event) => this.#step(event) });
    list.append(...this.#tabs.map(({ tab }) => tab));
    host.append(list, ...this.#tabs.map(({ panel }) => panel));
    this.#follow();
    addEventListener("hashchange", () => this.#follow());
  }

  show(name) {
    history.replaceState(null, "", `#${name}`);
    this.#follow();
  }

  #follow() {
    const open = this.#tabs.find(({ name }) => location.hash === `#${name}`) ?? this.#tabs[0];
    for (const each of this.#tabs) {
      each.tab.ariaSelected = each === open;
      each.tab.tabIndex = each === open ? 0 : -1;
      each.panel.hidden = each !== open;
    }
  }

  #step(event) {
    const at = this.#tabs.findIndex(({ tab }) => tab === event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const { name, tab } = this.#tabs.at(to % this.#tabs.length);
    this.show(name);
    tab.focus();
  }
}
