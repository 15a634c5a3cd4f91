// Pinning a run. cvdash/dashboard/explore/pin.py says how it differs from the live one.

import { keepPinned, pinnedLink } from "../page/address.js";
import { find, listen } from "../shared/dom.js";
import { postForArrays } from "../shared/net.js";

/** @type {Controller} */
export function pin({ element, simulation, report, signal }) {
  const toggle = find(element, "button");
  let reported = false;

  function compare() {
    const [{ ghost }, { view }] = [simulation.extras, simulation];
    toggle.setAttribute("aria-pressed", Boolean(ghost));
    // With nothing pinned, a change needs no callback.
    if (ghost || reported) report(ghost && view && { pinned: ghost.link, live: view.link, ending: ghost.sentence[0] });
    reported = Boolean(ghost);
  }

  /** @param {View | null} ghost */
  function keep(ghost) {
    keepPinned(ghost ? ghost.link : null);
    simulation.show({ ghost });
  }

  listen(toggle, "click", () => keep(simulation.extras.ghost ? null : simulation.view), signal);
  simulation.onExtras(compare, signal);
  simulation.onSettle(compare, signal);
  const link = pinnedLink();
  if (link !== null)
    postForArrays("/ui/view", { link }, signal).then(keep, ({ message }) => report({ problem: message }));
}
