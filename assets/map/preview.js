// The run under the pointer, beside the map.

import { queryFor } from "../page/address.js";
import { find, setText } from "../shared/dom.js";
import { clientOf } from "../simulation/client.js";

export class Preview {
  #element = find(document, ".preview");
  #link = find(this.#element, "a");
  #simulation;

  /**
   * @param {string} id of the preview's `Simulation`
   * @param {AbortSignal} signal
   */
  constructor(id, signal) {
    const problem = find(this.#element, ".problem");
    this.#simulation = clientOf(id);
    this.#simulation.onView(() => setText(problem, ""), signal);
    this.#simulation.onRefusal(({ shown }) => setText(problem, shown), signal);
  }

  /**
   * @param {string} heading
   * @param {string} link
   * @param {Record<string, number>} [changes]
   */
  show(heading, link, changes = {}) {
    // A link's later value for a path overrides its earlier one, and Explore tidies the address when it opens.
    const pairs = Object.entries(changes).map(([path, value]) => `${path}=${encodeURIComponent(value)}`);
    this.#link.dataset.link = [link, ...pairs].join("&");
    this.#link.search = queryFor(this.#link.dataset.link);
    setText(find(this.#element, "h2"), heading);
    if (pairs.length || this.#simulation.busy || this.#simulation.refused || this.#simulation.view?.link !== link)
      this.#simulation.open(link, changes);
  }

  openInExplore() {
    location.assign(this.#link.href);
  }
}
