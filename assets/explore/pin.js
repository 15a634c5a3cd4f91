// Pinning a run. cvdash/dashboard/explore/pin.py says how it differs from the live one.

import { keepPinned, keepSetting, pinnedLink, setting } from "../page/address.js";
import { findAll, listen } from "../shared/dom.js";
import { postForArrays } from "../shared/net.js";

/**
 * @param {import("../simulation/client.js").SimulationClient} simulation
 * @param {View | null} ghost
 */
export function pinRun(simulation, ghost, sideBySide = false) {
  keepPinned(ghost ? ghost.link : null);
  keepSetting("compare", sideBySide);
  simulation.show({ ghost, sideBySide });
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
  simulation.onExtras(compare, signal);
  simulation.onSettle(compare, signal);
  const link = pinnedLink();
  if (link === null) return;
  postForArrays("/ui/view", { link }, signal).then(
    (ghost) => pinRun(simulation, ghost, setting("compare") === "1"),
    ({ message }) => report({ problem: message }),
  );
}
