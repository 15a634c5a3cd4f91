// What a link says of its electorate, such as a survey's name. It holds for as long as the electorate is that one.

import { keepSetting, setting } from "../page/address.js";
import { find } from "../shared/dom.js";

/**
 * Keeps a setting in the address only while the electorate is the first run's.
 * @param {Mounted["simulation"]} simulation
 * @param {string} key
 * @param {AbortSignal} signal
 * @param {(holds: boolean) => void} [listener]
 */
export function followElectorate(simulation, key, signal, listener) {
  const value = setting(key);
  /** @type {string | undefined} */
  let first;
  simulation.onView(({ scenario }) => {
    const electorate = JSON.stringify(scenario.electorate);
    const holds = electorate === (first ??= electorate);
    keepSetting(key, holds && value);
    listener?.(holds);
  }, signal);
}

/** @type {Controller} */
export function title({ element, simulation, signal }) {
  followElectorate(simulation, "title", signal, (holds) => (find(element, "h2").hidden = !holds));
}
