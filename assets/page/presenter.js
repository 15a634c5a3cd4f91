// Presenter mode, and the keys that drive it.

import { find, listen } from "../shared/dom.js";
import { stepPreset } from "../sidebar/presets.js";
import { keepSetting } from "./address.js";

const root = document.documentElement;
/** @type {Record<string, string>} A control keeps the keys that are its own. */
const OWNERS = { " ": "button, summary, select", Arrow: "input, select, [role=slider]" };

/** @param {number} by */
function goOn(by) {
  const menu = find(document, "#presets select");
  if (menu) stepPreset(menu, by);
  else find(document, `main a[rel=${by > 0 ? "next" : "prev"}]`)?.click();
}

/** @type {Controller} */
export function presenter({ element, simulation: { clock }, signal }) {
  const start = find(element, "button");

  /** @param {boolean} on */
  function present(on) {
    root.classList.toggle("presenting", on);
    keepSetting("present", on);
    // A browser may refuse the full screen; the large type is still worth having.
    if (on) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    if (!on) start.focus();
  }

  /** @type {Record<string, () => void>} */
  const keys = {
    " ": () => clock.toggle(),
    ArrowLeft: () => clock.step(-1),
    ArrowRight: () => clock.step(1),
    Home: () => clock.pause(0),
    End: () => clock.pause(1),
    n: () => goOn(1),
    p: () => goOn(-1),
    // What a presenter's remote sends.
    PageDown: () => goOn(1),
    PageUp: () => goOn(-1),
    Escape: () => present(false),
  };

  /** @param {KeyboardEvent & {target: Element}} event */
  function press(event) {
    const { key, target } = event;
    const action = keys[key] ?? keys[key.toLowerCase()];
    if (!action || !root.classList.contains("presenting") || event.ctrlKey || event.metaKey || event.altKey) return;
    const owners = ["dialog", key !== "Escape" && "[type=text]", OWNERS[key.startsWith("Arrow") ? "Arrow" : key]];
    if (target.closest(owners.filter(Boolean).join())) return;
    event.preventDefault();
    action();
  }

  /**
   * A button that was clicked would keep the focus, and take the next Space. One reached by Tab still does.
   * @param {MouseEvent & {target: Element}} event
   */
  function release({ detail: clicks, target }) {
    if (clicks && root.classList.contains("presenting")) target.closest("button")?.blur();
  }

  listen(document, "click", release, signal);
  listen(start, "click", () => present(true), signal);
  listen(document, "click", ({ target }) => target.closest("[data-leaves]") && present(false), signal);
  // eslint-disable-next-line compat/compat -- Where there is no full screen, this event never comes.
  listen(document, "fullscreenchange", () => document.fullscreenElement || present(false), signal);
  listen(document, "keydown", press, signal);
}
