// "Change from here": while it is on, the controls change the run from the time at which it was chosen.

import { button, find, listen, setAttribute, setText } from "../shared/dom.js";
import { fieldAt, filled } from "../shared/words.js";
import { namesIn, stageAt } from "../stage/moment.js";

/**
 * The playhead's time, rounded to about a thousandth of the run, so that a mark has a short label.
 * @param {Mounted["simulation"]} simulation
 */
function playhead({ clock, duration, view }) {
  const decimals = Math.min(Math.max(Math.ceil(Math.log10(500 / duration)), 0), 20);
  return Math.min(Number((clock.fraction * duration).toFixed(decimals)), view?.final.time);
}

/** @type {Controller} */
export function fromHere({ element, simulation, signal }) {
  const [toggle, { clock }] = [find(element, "button"), simulation];
  let [pointerIsDown, wantedTime] = [false, NaN];

  function show() {
    setAttribute(toggle, "aria-pressed", simulation.from !== null);
    // Appearing in the middle of a drag, it would move the time slider under the pointer.
    const pausedMidway = !clock.playing && clock.fraction > 0 && clock.fraction < 1;
    if (!pointerIsDown && (pausedMidway || simulation.from !== null)) toggle.hidden = false;
  }

  function lift() {
    pointerIsDown = false;
    // The click that follows must still land on what was pressed.
    setTimeout(show);
  }

  function choose() {
    const { view } = simulation;
    if (!view) return;
    const time = playhead(simulation);
    if (time === simulation.from) return simulation.changeFrom(null);
    clock.pause(time / simulation.duration);
    if (time < view.scenario.duration) return simulation.changeFrom(time);
    // At the end there is no future to change, so the run is made longer first.
    wantedTime = time;
    simulation.change({ duration: 2 * time });
  }

  listen(toggle, "click", choose, signal);
  listen(window, "pointerdown", () => (pointerIsDown = true), signal);
  for (const name of ["pointerup", "pointercancel"]) listen(window, name, lift, signal);
  clock.onChange(show, signal);
  simulation.onFrom(show, signal);
  simulation.onRefusal(() => (wantedTime = NaN), signal);
  simulation.onView((view) => {
    if (wantedTime < view.scenario.duration) {
      clock.pause(wantedTime / simulation.duration);
      simulation.changeFrom(wantedTime);
      wantedTime = NaN;
    }
    show();
  }, signal);
}

/** @type {Controller} */
export function fromBanner({ element, simulation, options, signal }) {
  const [banner, leavers, problem] = [".from-banner", ".leavers", ".problem"].map((part) => find(element, part));
  const [enters, done] = ["[data-enters]", "[data-done]"].map((part) => find(element, part));

  function show() {
    const { view, from } = simulation;
    banner.hidden = from === null;
    if (!view || from === null) return;
    setText(find(banner, "b"), filled(options.heading, { time: from }));
    enters.disabled = view.values.candidates >= fieldAt("candidates").most;
    const { running } = stageAt(view, from);
    const buttons = namesIn(view).flatMap((name, k) => {
      if (!running[k] || view.scenario.candidates[k].enters >= from) return [];
      function leave() {
        simulation.change({ [`candidates.${k}.leaves`]: from });
        // This button is about to go.
        done.focus({ preventScroll: true });
      }
      return button(filled(options.leaves, { name }), leave, { class: "small", "data-candidate": k });
    });
    const html = buttons.map((each) => each.outerHTML).join("") + from;
    if (leavers.dataset.shown !== html) leavers.replaceChildren(...buttons);
    leavers.dataset.shown = html;
  }

  function finish() {
    simulation.changeFrom(null);
    find(document, ".transport .from-here")?.focus({ preventScroll: true });
  }

  listen(enters, "click", () => simulation.edit("candidates", { add: "candidates" }), signal);
  listen(done, "click", finish, signal);
  listen(banner, "keydown", ({ key }) => key === "Escape" && finish(), signal);
  simulation.onFrom(show, signal);
  simulation.onView(() => {
    setText(problem, "");
    show();
  }, signal);
  // A control explains its own refusals, but it may be out of sight, as after a drag on the chart.
  simulation.onRefusal(({ shown, paths }) => {
    const own = paths.some((path) => document.activeElement?.closest(`[data-path="${path}"]`));
    setText(problem, own ? "" : shown);
  }, signal);
}

/**
 * Shows the controls of a mark that was chosen on the chart.
 * @type {Controller}
 */
export function markEditor({ element, simulation, signal }) {
  simulation.onChosen((path) => {
    const control = find(element, `[data-path="${path}"]`);
    const value = find(element, `[data-path="${path.replace(/time$/, "value")}"]`);
    find(element, "details").open = true;
    (control?.closest(".entry") ?? control)?.scrollIntoView({ block: "center" });
    if (value) find(value, "input").focus({ preventScroll: true });
  }, signal);
}
