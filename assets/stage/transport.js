// @ts-nocheck
// Play, pause, step, scrub and speed.

import { button, el, icon, iconButton, setText } from "../shared/dom.js";
import { number, say } from "../shared/words.js";
import { STEPS } from "../simulation/clock.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4];

export class Transport {
  constructor(host, { clock, slots }) {
    this.clock = clock;
    this.play = button(null, () => clock.toggle(), { class: "primary play" });
    this.scrubber = el("input", { type: "range", min: 0, max: STEPS, "aria-label": say("time") });
    this.scrubber.addEventListener("input", () => clock.pause(this.scrubber.valueAsNumber / STEPS));
    this.time = el("span", { class: "time", "aria-hidden": "true" });
    const speeds = SPEEDS.map((speed) => new Option(`${speed}×`, speed, false, speed === clock.speed));
    const speed = el(
      "select",
      { "aria-label": say("speed"), onchange: () => (clock.speed = Number(speed.value)) },
      speeds,
    );
    const steps = [
      iconButton("start", say("to_start"), () => clock.pause(0)),
      iconButton("back", say("step_back"), () => clock.step(-1)),
      iconButton("forward", say("step_forward"), () => clock.step(1)),
    ];
    for (const step of steps.slice(1)) step.classList.add("step-button");
    const attributes = { class: "playback", role: "group", "aria-label": say("playback") };
    const playback = el("div", attributes, this.play, steps, this.scrubber, this.time, speed);
    host.append(el("div", { class: "transport" }, playback, slots.tools));
    this.#label();
  }

  #label() {
    const action = this.clock.playing ? "pause" : "play";
    if (this.play.textContent !== say(action)) this.play.replaceChildren(icon(action), el("span", {}, say(action)));
  }

  tick(_now, _ghost, time) {
    this.#label();
    setText(this.time, say("time_is", { time: number("time", time) }));
    this.scrubber.value = this.clock.place;
    this.scrubber.style.setProperty("--filled", this.clock.place / STEPS);
    this.scrubber.setAttribute("aria-valuetext", this.time.textContent);
  }
}
