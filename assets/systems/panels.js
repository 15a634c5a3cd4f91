// Keeps the Systems page's panels in step with the scenario, during a drag too. cvdash/dashboard/systems/ writes them.

import { onlyRefusal } from "../map/parts.js";
import { rememberForBack } from "../page/address.js";
import { el, findAll, listen } from "../shared/dom.js";
import { postForJson, Refusal } from "../shared/net.js";

// One for each core of a small server, and one more for the time on the network.
const IN_FLIGHT = 3;

/**
 * @typedef {object} Panel
 * @property {HTMLElement} element
 * @property {string} [shown] the link of the scenario that it shows
 * @property {{link: string, stop: AbortController}} [request]
 */

/**
 * A link that has the focus keeps it.
 * @param {HTMLElement} element
 * @param {string} html in which the server has escaped users' words
 */
function replaceContent(element, html) {
  const focused = findAll(element, "a").indexOf(document.activeElement);
  element.innerHTML = html;
  findAll(element, "a")[focused]?.focus({ preventScroll: true });
}

/** @type {Controller} */
export function systemPanels({ element, simulation, signal }) {
  /** @type {Panel[]} The one that was asked for longest ago comes first, so a drag updates them in turn. */
  const panels = findAll(element, "[data-panel]").map((each) => ({ element: each }));

  /**
   * @param {Panel} panel
   * @param {string} link
   */
  async function ask(panel, link) {
    const { stop } = (panel.request = { link, stop: new AbortController() });
    try {
      const body = { link, panel: panel.element.dataset.panel };
      const answer = await postForJson("/ui/systems", body, stop.signal).catch(onlyRefusal);
      if (answer instanceof Refusal) panel.element.replaceChildren(el("p", { class: "problem" }, answer.message));
      else replaceContent(panel.element, answer.html);
      panel.shown = link;
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    }
    panel.request = undefined;
    refresh();
  }

  function refresh() {
    const link = simulation.view?.link;
    if (link === undefined || signal.aborted) return;
    for (const panel of [...panels]) {
      panel.element.setAttribute("aria-busy", String(panel.shown !== link));
      if (panel.shown === link || panel.request || panels.filter((each) => each.request).length >= IN_FLIGHT) continue;
      panels.push(...panels.splice(panels.indexOf(panel), 1));
      ask(panel, link);
    }
  }

  /** @param {string} [wanted] the link whose requests go on */
  function cancelOthers(wanted) {
    for (const { request } of panels) if (request && request.link !== wanted) request.stop.abort();
  }

  simulation.onView(refresh, signal);
  simulation.onSettle(() => cancelOthers(simulation.view?.link), signal);
  listen(signal, "abort", () => cancelOthers());

  // The chart is for placing the candidates, so it shows the start.
  simulation.onView(() => simulation.clock.fraction && simulation.clock.pause(0), signal);

  /** @param {string} link */
  function open(link) {
    if (link !== simulation.view?.link) rememberForBack();
    simulation.open(link);
  }
  for (const example of findAll(element, "[data-example]"))
    listen(example, "click", () => open(example.dataset.example), signal);
}
