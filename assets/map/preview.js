// @ts-nocheck
// The run under the pointer, beside the map.

import { el, setText } from "../shared/dom.js";
import { queryFor } from "../page/address.js";
import { Live } from "../page/interim.js";
import { address } from "../shared/root.js";
import { Stage } from "../stage/stage.js";
import { brief } from "../page/interim.js";
import { nameOf } from "../shared/words.js";

/** A link's later value for a path overrides its earlier one, and Explore tidies the address when it opens. */
export function exploreAddress(link, changes) {
  const pairs = Object.entries(changes).map(([path, value]) => `${path}=${encodeURIComponent(value)}`);
  return address("/") + queryFor([link, ...pairs].join("&"));
}

export class Preview {
  constructor(host) {
    this.heading = el("h2");
    this.open = el("a", { class: "button small" }, "Open in Explore");
    this.problem = el("p", { class: "problem", role: "status" });
    const element = el(
      "section",
      { class: "preview" },
      el("div", { class: "section-head" }, this.heading, this.open),
      this.problem,
    );
    host.append(element);
    const stage = new Stage(element, { parts: ["sentence", "paths", "electorate"] });
    this.live = new Live();
    this.live.onView((view) => {
      setText(this.problem, "");
      stage.show({ view });
    });
    this.live.onRefusal(({ message }) => setText(this.problem, message));
  }

  show(view, changes = {}) {
    const said = Object.entries(changes).map(([path, value]) => `${nameOf(path, view)} ${brief(value)}`);
    setText(this.heading, said.join(", ") || "Your scenario");
    this.open.href = exploreAddress(view.link, changes);
    this.live.open(view.link, changes);
  }
}
