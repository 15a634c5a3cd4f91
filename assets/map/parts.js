// Work that the server does in numbered parts. It can be stopped and taken up again, and no answer is asked for twice.

import { postForJson, Refusal } from "../shared/net.js";

// One for each core of a small server; more would only queue.
const IN_FLIGHT = 2;
// After this many, the fault is not with one part.
const MAX_REFUSALS = 8;

export class Parts {
  /** The first answer says how many there are. */
  #count = 1;
  /** @type {Set<number>} */
  #answered = new Set();
  #path;
  #body;

  /**
   * @param {string} path
   * @param {object} body
   */
  constructor(path, body) {
    this.#path = path;
    this.#body = body;
  }

  get begun() {
    return this.#answered.size > 0;
  }

  /** From 0 to 1. */
  get progress() {
    return this.#answered.size / this.#count;
  }

  /**
   * Asks, in order, for every part that is missing. One that is refused does not hold up the rest.
   * @param {AbortSignal} signal
   * @param {(answer: any) => void} use
   * @returns {Promise<Refusal[]>}
   */
  async fetch(signal, use) {
    /** @type {Refusal[]} */
    const refusals = [];
    let next = 0;
    const work = async (until = Infinity) => {
      while (next < Math.min(this.#count, until) && refusals.length < MAX_REFUSALS) {
        const part = next++;
        if (this.#answered.has(part)) continue;
        const answer = await postForJson(this.#path, { ...this.#body, part }, signal).catch(onlyRefusal);
        signal.throwIfAborted();
        if (answer instanceof Refusal) {
          refusals.push(answer);
          continue;
        }
        this.#count = answer.parts;
        this.#answered.add(part);
        use(answer);
      }
    };
    await work(1);
    await Promise.all(Array.from({ length: IN_FLIGHT }, () => work()));
    return refusals;
  }
}

/** @param {unknown} error */
export function onlyRefusal(error) {
  if (error instanceof Refusal) return error;
  throw error;
}
