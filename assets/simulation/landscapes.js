// The candidates' vote landscapes, which are fetched after each run, and only where they are wanted.

import { postForArrays, Refusal } from "../shared/net.js";

/**
 * Keeps fetching until `signal` is aborted. One request is in flight at a time, so a drag skips to its last value.
 * @param {import("./client.js").SimulationClient} simulation
 * @param {(landscape: any, view: View) => void} onLandscape
 * @param {(message: string) => void} onRefusal
 * @param {AbortSignal} signal
 */
export function followLandscapes(simulation, onLandscape, onRefusal, signal) {
  /** @type {View | null} */
  let asked = null;
  let fetching = false;

  async function catchUp() {
    if (fetching) return;
    fetching = true;
    while (!signal.aborted && simulation.view && asked !== simulation.view) {
      const view = (asked = simulation.view);
      try {
        const landscape = await postForArrays("/ui/landscape", { link: view.link }, signal);
        if (!signal.aborted) onLandscape({ ...landscape, link: view.link }, view);
      } catch (error) {
        if (error instanceof Refusal) onRefusal(error.message);
        else if (!signal.aborted) reportError(error);
      }
    }
    fetching = false;
  }
  simulation.onView(catchUp, signal);
}
