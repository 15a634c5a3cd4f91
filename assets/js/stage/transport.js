// Play, pause, step, scrub and speed.

import { button, el, icon, iconButton, setText } from "../dom.js";
import { decimal } from "../words.js";
import { Clock } from "./clock.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4];

export class Transport {
  constructor(host, { clock }) {
    this.clock = clock;
    this.play = button(null, () => clock.toggle(), { class: "primary play" });
    this.scrubber = el("input", { type: "range", min: 0, max: Clock.STEPS, "aria-label": "Time" });
    this.scrubber.addEventListener("input", () => clock.pause(this.scrubber.valueAsNumber / Clock.STEPS));
    this.time = el("span", { class: "time", "aria-hidden": "true" });
    const speeds = SPEEDS.map((speed) => new Option(`${speed}×`, speed, false, speed === clock.speed));
    const speed = el("select", { "aria-label": "Speed", onchange: () => (clock.speed = Number(speed.value)) }, speeds);
    const steps = [
      iconButton("start", "Back to the start", () => clock.pause(0)),
      iconButton("back", "Step back", () => clock.step(-1)),
      iconButton("forward", "Step forward", () => clock.step(1)),
    ];
    const attributes = { class: "transport", role: "group", "aria-label": "Playback" };
    host.append(el("div", attributes, this.play, steps, this.scrubber, this.time, speed));
    this.#label();
  }

  #label() {
    const action = this.clock.playing ? "Pause" : "Play";
    if (this.play.textContent !== action) this.play.replaceChildren(icon(action.toLowerCase()), el("span", {}, action));
  }

  tick({ time }) {
    this.#label();
    setText(this.time, `t = ${decimal(time, 1)}`);
    this.scrubber.value = this.clock.place;
    this.scrubber.style.setProperty("--filled", this.clock.place / Clock.STEPS);
    this.scrubber.setAttribute("aria-valuetext", this.time.textContent);
  }
}
