// @ts-nocheck
// What stands beside a step's text: its controls and charts. Until `reveal`, only the start is shown.

import { control } from "../control/control.js";
import { LOOKS } from "../shared/declared.js";
import { button, el, setText } from "../shared/dom.js";
import { heldFixed } from "../simulation/client.js";
import { Live } from "../page/interim.js";
import { Stage } from "../stage/stage.js";
import { Clock } from "../simulation/clock.js";
import { guide } from "../stage/history.js";
import { valueInWords } from "../page/interim.js";
import { Diagram } from "../map/diagram.js";
import { showEnds, showSnapshot, showStart } from "./density.js";
import { showLandscape } from "./landscape.js";
import { exploreLink } from "./prose.js";

const STAGE_CHARTS = ["electorate", "votes", "paths", "shares"];

const moves = (view) => [view.positions, view.heights].some((rows) => String(rows[0]) !== String(rows.at(-1)));

const withValues = (title, { values }) =>
  title.replace(/\{([\w.]+)\}/g, (text, path) =>
    Object.hasOwn(values, path) ? valueInWords(path, values[path]) : text,
  );

function withTimesMarked(view, times) {
  const { data, layout } = view.pathsFigure;
  const marks = times.map((time) => guide(time, layout.yaxis.range));
  return { ...view, pathsFigure: { data: [...data, ...marks], layout } };
}

export class Exhibit {
  #clock = new Clock();
  #revealed = false;
  /** The time to stop the clock at when the next run comes. */
  #moment = null;

  /** `plan` is as cvdash/lessons/exhibits.py gives it. */
  constructor(host, plan) {
    this.plan = plan;
    const live = (this.live = new Live(plan.link));
    this.controls = el(
      "fieldset",
      { disabled: true, "aria-label": "Controls" },
      plan.controls.map((path) => control(live, path)),
    );
    const reset = button("Reset", () => this.#reset(), {
      class: "quiet",
      disabled: true,
      title: "Back to the values in the text",
    });
    this.explore = exploreLink(live, { class: "button" }, "Open in Explore");
    this.problem = el("p", { class: "problem", role: "alert" });
    this.charts = el("div", { class: "charts" });
    const actions = el("div", { class: "exits" }, reset, this.explore);
    host.append(el("div", { class: "desk card" }, this.controls, actions), this.problem, this.charts);

    live.onRefusal(({ message, paths }) => !paths.length && this.#complain(message));
    live.onView((view) => {
      this.#complain("");
      reset.disabled = view.link === plan.link;
      if (!this.#revealed) this.#showStart(view);
      if (this.#moment !== null) this.#clock.pause(this.#moment / view.final.time);
      this.#moment = null;
    });
  }

  #complain = (message) => setText(this.problem, message);

  #reset() {
    this.explore.focus();
    this.live.open(this.plan.link);
  }

  #showStart(view) {
    this.charts.replaceChildren();
    showStart(this.charts, view);
    this.charts.append(el("p", { class: "waiting" }, "Make your prediction, and the model will run."));
  }

  reveal({ play }) {
    const { plan, live, charts } = this;
    this.#revealed = true;
    this.controls.disabled = false;
    charts.replaceChildren();
    const parts = STAGE_CHARTS.filter((name) => plan.charts.includes(name));
    const timed = parts.length > 0 || plan.landscape !== null;
    const runs = plan.panels.length ? this.#showPanels(parts) : [{ title: () => "At the end", live }];
    if (timed) {
      const stage = this.#stage(charts, live, plan.panels.length ? ["transport"] : ["sentence", "transport", ...parts]);
      if (plan.landscape !== null) showLandscape(stage.element, live, this.#clock, plan.landscape, this.#complain);
    }
    if (plan.charts.includes("density")) showEnds(charts, runs);
    if (plan.snapshots.length) this.#showSnapshots();
    if (plan.vary) this.#showDiagram();
    if (play && timed && live.view && moves(live.view)) this.#clock.play();
  }

  /** Shows another scenario, stopped at a time or at its end. */
  open(link, time = Infinity) {
    this.#moment = time;
    this.live.open(link);
  }

  #stage(host, live, parts) {
    const stage = new Stage(host, { parts, clock: this.#clock });
    live.onView((view) => stage.show({ view: withTimesMarked(view, this.plan.snapshots) }));
    return stage;
  }

  #showPanels(parts) {
    const row = this.charts.appendChild(el("div", { class: "panels" }));
    return this.plan.panels.map(({ title, changes }, k) => {
      const live = new Live();
      this.live.onView((view) => live.open(`${view.link}&${changes}`));
      live.onRefusal(({ message }) => this.#complain(`Panel ${k + 1}: ${message}`));
      const key = this.plan.charts.includes("density") && el("i", { class: "key", style: `color: ${LOOKS[k].color}` });
      const explore = exploreLink(live, {}, "Explore");
      const words = el("span");
      const heading = el("div", { class: "section-head" }, el("h3", {}, key, words), explore);
      const outcome = el("p", { "aria-live": "polite" });
      const panel = row.appendChild(el("section", { class: "panel" }, heading, outcome));
      live.onView(({ sentence, warnings }) =>
        setText(outcome, [`${sentence[0]}.`, ...warnings.map(({ message }) => message)].join("\n")),
      );
      const titleNow = () => withValues(title, live.view);
      live.onView(() => {
        setText(words, titleNow());
        explore.ariaLabel = `Explore ${titleNow()}`;
      });
      this.#stage(panel, live, parts);
      return { title: titleNow, live };
    });
  }

  #showSnapshots() {
    const row = this.charts.appendChild(el("div", { class: "panels snapshots" }));
    for (const time of this.plan.snapshots) showSnapshot(row, this.live, time);
  }

  async #showDiagram() {
    const host = this.charts.appendChild(el("div", { class: "overview" }));
    const [diagram, [varied]] = [new Diagram(host), this.plan.vary.split("=")];
    let drawn = null;
    this.live.onView((view) => {
      const fixed = heldFixed(view, [varied.trim()]);
      if (fixed !== drawn) diagram.show(view.link, this.plan.vary, view);
      drawn = fixed;
    });
  }
}
