// Each candidate's vote landscape, fetched after the run and only on request.

import { button, el, setText } from "../dom.js";
import { keepSetting, setting } from "../link.js";
import { fetchPacked } from "../live.js";
import { Refusal } from "../net.js";

/** The button, and a line for the server's reason if it refuses. */
export function landscapes(live, stage) {
  const line = el("p", { class: "notice", role: "status" });
  const title = "Show the share that each candidate would get at every position: the hill that they climb";
  const toggle = button("Landscape", () => turn(!wanted), { title });
  let [wanted, shown, fetching] = [false, null, false];

  async function catchUp() {
    if (fetching) return;
    fetching = true;
    while (wanted && live.view && shown !== live.view.link) {
      const link = (shown = live.view.link);
      try {
        const landscape = await fetchPacked("/ui/landscape", { link });
        if (wanted) stage.showLandscape({ ...landscape, link });
        setText(line, "");
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        setText(line, `No landscape: ${error.message}`);
      }
    }
    fetching = false;
  }

  function turn(on) {
    [wanted, shown] = [on, null];
    toggle.setAttribute("aria-pressed", on);
    if (on !== (setting("landscape") === "1")) keepSetting("landscape", on);
    setText(line, "");
    stage.showLandscape(on ? {} : null);
    catchUp();
  }

  turn(setting("landscape") === "1");
  live.onView(catchUp);
  return { toggle, line };
}
