// The playhead, as a fraction of the run, so that it stays put when the run changes.

const PLAY_MS = 10_000;
const STEPS = 250;

export class Clock {
  fraction = 1;
  speed = 1;
  playing = false;
  #listeners = [];
  #request = 0;

  onTick(listener) {
    this.#listeners.push(listener);
  }

  seek(fraction) {
    this.fraction = Math.min(Math.max(fraction, 0), 1);
    for (const listener of this.#listeners) listener();
  }

  play() {
    if (this.playing) return;
    this.playing = true;
    this.seek(this.fraction < 1 ? this.fraction : 0);
    let last = null;
    const advance = (now) => {
      // A hidden tab gets no frames, and should come back where it left off.
      const fraction = this.fraction + (Math.min(now - (last ?? now), 250) * this.speed) / PLAY_MS;
      last = now;
      this.playing = fraction < 1;
      if (this.playing) this.#request = requestAnimationFrame(advance);
      this.seek(fraction);
    };
    this.#request = requestAnimationFrame(advance);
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

  step(steps) {
    this.pause((this.place + steps) / STEPS);
  }

  static STEPS = STEPS;
}
