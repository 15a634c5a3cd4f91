// Presenter mode, the embedded view, and the keys that drive playback.

import { button, el } from "../dom.js";
import { keepSetting, setting, wholeLink } from "../link.js";
import { restyle } from "../theme.js";

const root = document.documentElement;
const HINT = "Space plays · ← → step · N, P next and previous preset · Esc leaves";

function bindKeys(clock, presets, leave) {
  const keys = {
    " ": () => clock.toggle(),
    ArrowLeft: () => clock.step(-1),
    ArrowRight: () => clock.step(1),
    Home: () => clock.pause(0),
    End: () => clock.pause(1),
    n: () => presets.step(1),
    p: () => presets.step(-1),
    // What a presenter's remote sends.
    PageDown: () => presets.step(1),
    PageUp: () => presets.step(-1),
    Escape: leave,
  };
  // A control keeps the keys that are its own.
  const owners = { " ": "button, summary, select", Arrow: "input, select, [role=slider]" };
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const action = keys[key] ?? keys[key.toLowerCase()];
    if (!action || !root.classList.contains("presenting") || event.ctrlKey || event.metaKey || event.altKey) return;
    const owner = owners[key.startsWith("Arrow") ? "Arrow" : key];
    if (
      target.closest("dialog") ||
      (key !== "Escape" && target.closest("[type=text]")) ||
      (owner && target.closest(owner))
    )
      return;
    event.preventDefault();
    action();
  });
}

/** The button that starts presenting. `bar` gets the hint and the way out. */
export function presenting(bar, clock, presets) {
  const start = button("Present", () => present(true), { class: "quiet present" });
  const leave = button("Leave", () => present(false), { class: "quiet small" });
  bar.append(el("p", { class: "presenter-hint help" }, HINT, leave));

  function present(on) {
    root.classList.toggle("presenting", on);
    keepSetting("present", on);
    restyle();
    // A browser may refuse the full screen; the large type is still worth having.
    if (on) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (!on) start.focus();
  }

  document.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
  bindKeys(clock, presets, () => present(false));
  root.classList.toggle("presenting", setting("present") === "1");
  restyle();
  return start;
}

/** In a course page's frame there is no masthead, only a way to the whole dashboard. */
export function embedding(bar, live) {
  if (setting("embed") !== "1") return;
  const link = el("a", { target: "_blank", rel: "noopener" }, "Open in Candidate Voter Dynamics");
  live.onView(() => (link.href = wholeLink(["embed"])));
  bar.append(el("p", { class: "embed-link help" }, link));
  root.classList.add("embedded");
}
