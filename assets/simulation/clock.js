// The playhead, as a fraction of the run, so that it stays put when the run changes.

import { listen } from "../shared/dom.js";

const PLAY_MS = 10_000;
export const STEPS = 250;

export class Clock {
  fraction = 1;
  speed = 1;
  playing = false;
  #events = new EventTarget();
  #request = 0;

  /**
   * Calls back at every frame.
   * @param {() => void} listener
   * @param {AbortSignal} [signal]
   */
  onTick(listener, signal) {
    listen(this.#events, "tick", listener, signal);
  }

  /**
   * Calls back when it starts, pauses, is moved by hand, or reaches the end.
   * @param {() => void} listener
   * @param {AbortSignal} [signal]
   */
  onChange(listener, signal) {
    listen(this.#events, "change", listener, signal);
  }

  /** @param {number} fraction */
  seek(fraction) {
    this.#moveTo(fraction);
    this.#events.dispatchEvent(new Event("change"));
  }

  /** @param {number} fraction */
  #moveTo(fraction) {
    this.fraction = Math.min(Math.max(fraction, 0), 1);
    this.#events.dispatchEvent(new Event("tick"));
  }

  play() {
    if (this.playing) return;
    this.playing = true;
    /** @type {number | undefined} */
    let last;
    /** @param {number} now */
    const advance = (now) => {
      // A hidden tab gets no frames, and should come back where it left off.
      const fraction = this.fraction + (Math.min(now - (last ?? now), 250) * this.speed) / PLAY_MS;
      last = now;
      if (fraction >= 1) return this.pause(1);
      this.#request = requestAnimationFrame(advance);
      this.#moveTo(fraction);
    };
    this.#request = requestAnimationFrame(advance);
    this.seek(this.fraction < 1 ? this.fraction : 0);
  }

  pause(fraction = this.fraction) {
    cancelAnimationFrame(this.#request);
    this.playing = false;
    this.seek(fraction);
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  /** The playhead in steps, as the scrubber counts them. */
  get place() {
    return Math.round(this.fraction * STEPS);
  }

  /** @param {number} steps */
  step(steps) {
    this.pause((this.place + steps) / STEPS);
  }
}
