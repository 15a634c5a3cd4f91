// The name of a survey or a drawing, which holds for as long as the electorate is the one that the link gave.

import { keepSetting, setting } from "../page/address.js";
import { find } from "../shared/dom.js";

/** @type {Controller} */
export function title({ element, simulation, signal }) {
  const name = setting("title");
  /** @type {string | undefined} */
  let named;
  simulation.onView(({ scenario }) => {
    const electorate = JSON.stringify(scenario.electorate);
    const holds = electorate === (named ??= electorate);
    find(element, "h2").hidden = !holds;
    keepSetting("title", holds && name);
  }, signal);
}
