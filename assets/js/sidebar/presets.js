// The menu of presets, and reset.

import { PRESETS } from "../declared.js";
import { button, el } from "../dom.js";

const canonical = (link) => link.split("&").sort().join("&");

export class Presets {
  #place = 0;

  constructor(host, live) {
    this.live = live;
    const own = el("option", { value: "", disabled: true, hidden: true }, "Your own scenario");
    const groups = [...Map.groupBy(PRESETS, (preset) => preset.group)].map(([label, presets]) =>
      el(
        "optgroup",
        { label },
        presets.map(({ name, title }) => new Option(title, name)),
      ),
    );
    const menu = el("select", { "aria-label": "Preset" }, own, groups);
    menu.addEventListener("change", () => this.#open(PRESETS.findIndex(({ name }) => name === menu.value)));
    const reset = button("Reset", () => live.open(""), { class: "quiet small" });
    host.append(el("div", { class: "section-head" }, el("h2", {}, "Scenario"), reset), menu);
    // The server may spell a link in other words than the preset does.
    const links = PRESETS.map(({ link }) => canonical(link));
    live.onView((view, opened) => {
      const asked = PRESETS.findIndex(({ link }) => link === opened);
      if (asked >= 0) links[asked] = canonical(view.link);
      const place = links.indexOf(canonical(view.link));
      if (place >= 0 && !live.awaits()) this.#place = place;
      if (!live.awaits()) menu.value = PRESETS[place]?.name ?? "";
    });
  }

  step(by) {
    this.#open((this.#place + by + PRESETS.length) % PRESETS.length);
  }

  #open(place) {
    this.#place = place;
    this.live.open(PRESETS[place].link);
  }
}
