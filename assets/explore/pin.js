// Pinning a run. cvdash/dashboard/explore/pin.py says how it differs from the live one.

import { DEFAULT_LINK, keepPinned, keepSetting, onPinned, pinnedLink, setting } from "../page/address.js";
import { findAll, listen } from "../shared/dom.js";
import { postForArrays } from "../shared/net.js";

/**
 * @param {import("../simulation/client.js").SimulationClient} simulation
 * @param {View | null} ghost
 */
export function pinRun(simulation, ghost, sideBySide = false) {
  simulation.show({ ghost, sideBySide });
  keepSetting("compare", sideBySide);
  keepPinned(ghost ? ghost.link : null);
}

/** @type {Controller} */
export function pin({ element, simulation, report, signal }) {
  const [toggle, beside] = findAll(element, "button");
  let reported = false;

  function compare() {
    const [{ ghost, sideBySide }, { view }] = [simulation.extras, simulation];
    toggle.setAttribute("aria-pressed", Boolean(ghost));
    beside.setAttribute("aria-pressed", sideBySide);
    // With nothing pinned, a change needs no callback.
    if (ghost || reported)
      report(ghost && view && { pinned: ghost.link, live: view.link, ending: ghost.sentence[0], sideBySide });
    reported = Boolean(ghost);
  }

  const { extras } = simulation;
  listen(toggle, "click", () => pinRun(simulation, extras.ghost ? null : simulation.view), signal);
  listen(beside, "click", () => pinRun(simulation, extras.ghost ?? simulation.view, !extras.sideBySide), signal);
  /** @type {{ghost?: View | null, sideBySide?: boolean}} */
  let before = {};
  simulation.onExtras(() => {
    // Landscapes are extras too, and come after every step of a drag, which must not start a callback.
    if (extras.ghost === before.ghost && extras.sideBySide === before.sideBySide) return;
    before = { ghost: extras.ghost, sideBySide: extras.sideBySide };
    compare();
  }, signal);
  simulation.onSettle(compare, signal);
  let fetching = new AbortController();

  /** The address has the pin: when the page opens, and when the other space brings its own. */
  function followLink() {
    const [link, { ghost }] = [pinnedLink(), extras];
    fetching.abort();
    if (link === (ghost && (ghost.link || DEFAULT_LINK))) return;
    if (ghost) simulation.show({ ghost: null, sideBySide: false });
    if (link === null) return;
    const { signal: wanted } = (fetching = new AbortController());
    postForArrays("/ui/view", { link }, wanted).then(
      (found) => wanted.aborted || pinRun(simulation, found, setting("compare") === "1"),
      ({ message }) => wanted.aborted || report({ problem: message }),
    );
  }
  listen(signal, "abort", () => fetching.abort());
  onPinned(followLink, signal);
  followLink();
}
