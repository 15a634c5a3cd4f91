// The outcome along the slider in use, so that a jump can be seen coming.

import { el } from "../dom.js";
import { distinct } from "../kinds.js";
import { heldFixed } from "../live.js";
import { pause, post, Refusal } from "../net.js";
import { badge } from "../symbols.js";
import { brief, fieldAt, nameOf } from "../words.js";

// It is asked for only once the charts have rested this long.
const REST_MS = 250;
const NO_ROOM_MS = 2000;
const LONGEST_KEY = 5;

export function addStrip(sidebar, live) {
  const strip = el("div", { class: "strip", "aria-hidden": "true" });
  const key = el("p", { class: "strip-key help" });
  let [path, asked, asking] = ["loyalty", null, new AbortController()];
  sidebar.append(key);

  function draw(bands) {
    const [low, high] = fieldAt(path).slider;
    const kinds = distinct(bands.map(({ label, color }) => [label, color]));
    const band = ({ from, first, label }) =>
      el("i", {
        style: `left: ${(100 * (from - low)) / (high - low)}%; background: ${kinds.get(label)}`,
        title: `${label}, from ${brief(first)}`,
      });
    strip.classList.remove("stale");
    strip.replaceChildren(...bands.map(band));
    const swatches = [...kinds].map(([label, color]) => el("span", {}, badge({ symbol: "square", color }), label));
    const shown = kinds.size > LONGEST_KEY ? [`${kinds.size} kinds; point at the strip to name one.`] : swatches;
    const turns = el(
      "span",
      { class: "visually-hidden" },
      bands.map(({ first, label }) => ` From ${brief(first)}: ${label}.`),
    );
    key.replaceChildren(
      ...(bands.length ? [el("b", {}, `Endings along ${nameOf(path, live.view)}`), ...shown, turns] : []),
    );
  }

  async function ask(signal) {
    const read = (response) => (response.status === 204 ? null : response.json());
    for (let wait = REST_MS; ; wait = live.busy ? REST_MS : NO_ROOM_MS) {
      await pause(wait, signal);
      const answer = !live.busy && (await post("/ui/strip", { link: live.view.link, path }, { signal, read }));
      if (answer) return draw(answer.bands);
    }
  }

  function refresh() {
    if (!live.view) return;
    if (!(path in live.view.values)) path = "loyalty";
    const track = sidebar.querySelector(`[data-path="${path}"] .track`);
    if (strip.parentNode !== track) {
      draw([]);
      track.append(strip);
      asked = null;
    }
    if (asked === heldFixed(live.view, [path])) return;
    asked = heldFixed(live.view, [path]);
    strip.classList.add("stale");
    asking.abort();
    asking = new AbortController();
    ask(asking.signal).catch((error) => {
      if (error instanceof Refusal) draw([]);
      else if (error.name !== "AbortError") throw error;
    });
  }

  function follow({ target }) {
    const control = target.closest(".control:has(.track)");
    if (!control) return;
    path = control.dataset.path;
    refresh();
  }

  for (const event of ["focusin", "input"]) sidebar.addEventListener(event, follow);
  live.onView(refresh);
}
