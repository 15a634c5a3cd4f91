// The main screen.

import { el } from "../dom.js";
import { exportButton } from "../explore/export.js";
import { landscapes } from "../explore/landscape.js";
import { pinning } from "../explore/pin.js";
import { embedding, presenting } from "../explore/present.js";
import { addStrip } from "../explore/strip.js";
import { liveFromAddress } from "../opening.js";
import { shareButton } from "../share.js";
import { fillSidebar } from "../sidebar.js";
import { Presets } from "../sidebar/presets.js";
import { Stage } from "../stage.js";

export function start(page) {
  const [host, sidebar] = [page.querySelector("#stage"), page.querySelector("#controls")];
  const notice = el("p", { class: "notice", role: "alert" });
  const live = liveFromAddress(notice);
  host.append(notice);

  const stage = new Stage(host, { onDrag: (changes) => live.change(changes) });
  live.onView((view) => stage.show(view));
  live.onBusy((busy) => host.classList.toggle("working", busy));
  const presets = new Presets(page.querySelector("#presets"), live);
  fillSidebar(page, live);
  addStrip(sidebar, live);

  const extras = [pinning(live, stage), landscapes(live, stage)];
  stage.element.querySelector(".transport").append(
    el(
      "div",
      { class: "extras" },
      extras.map(({ toggle }) => toggle),
    ),
  );
  stage.element.querySelector(".outcome").append(...extras.map(({ line }) => line));
  const present = presenting(host, stage.clock, presets);
  page.querySelector("#actions").prepend(present, shareButton({ embeddable: true }), exportButton(live, stage));
  embedding(host, live);
}
