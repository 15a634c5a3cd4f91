// The electorate of the plane at this moment: a square map, tinted by who votes for whom.

import { Chart } from "../../chart/chart.js";
import { COLORS } from "../../shared/declared.js";
import { el, setText } from "../../shared/dom.js";
import { looksIn } from "../../shared/symbols.js";
import { escaped, number, say } from "../../shared/words.js";
import { fanKey, fanTraces } from "../fan.js";
import { Handles } from "../handles.js";
import { medianVoter } from "../median.js";
import { GHOST_KEY, GHOST_LINE } from "../paths.js";
import { namesIn, outletsAt } from "../moment.js";
import { markers, pinnedCandidates, trails } from "./candidates.js";
import { people, tint } from "./choices.js";
import { rangesIn } from "./field.js";
import { Landscape } from "./landscape.js";
import { votersAt, votersTable } from "./voters.js";

const PIXELS_A_DOT = 100;
const [SMALLEST_DOT, LARGEST_DOT] = [3.4, 5];
/** A pinned run's voters are outlined where this share of them is nearby. */
const GHOST_CROWD = 0.02;
const CIRCLE = Array.from({ length: 65 }, (_, k) => (2 * Math.PI * k) / 64);

/** @param {View} view */
function border(view) {
  const [[left, right], [bottom, top]] = rangesIn(view);
  const line = { color: COLORS.abstainers, width: 1 };
  return { mode: "lines", x: [left, right, right, left, left], y: [bottom, bottom, top, top, bottom], line };
}

/**
 * An outlet, and how far it is heard.
 * @param {{position: number[], reach: number}} outlet
 */
function outletAndReach({ position: [x, y], reach }) {
  const circle = {
    x: CIRCLE.map((turn) => x + reach * Math.cos(turn)),
    y: CIRCLE.map((turn) => y + reach * Math.sin(turn)),
  };
  return [
    { mode: "lines", ...circle, line: { color: COLORS.ink, width: 1, dash: "2px,4px" } },
    {
      mode: "markers",
      x: [x],
      y: [y],
      marker: { symbol: "square-open", size: 10, color: COLORS.ink, line: { color: COLORS.ink, width: 2 } },
    },
  ];
}

export class ElectorateMap {
  /** @type {any} */
  #now;

  /**
   * @param {HTMLElement} host
   * @param {{drags: any, redraw: () => void, signal: AbortSignal}} options see `Stage`
   */
  constructor(host, { drags, redraw, signal }) {
    const onFrame = () => {
      this.handles?.place();
      redraw();
    };
    const options = {
      title: say("electorate"),
      name: "electorate",
      rows: () => votersTable(this.#now),
      onFrame,
      signal,
    };
    /** @type {any} */
    const chart = (this.chart = new Chart(
      host,
      /** @type {any} */ ({ ...options, square: true, spreadLabels: true, hover: false }),
    ));
    this.element = chart.element;
    this.handles = drags ? new Handles(chart, drags, signal) : null;
    this.landscape = new Landscape(redraw);
    chart.note.after(this.landscape.menu);
    this.hint = this.element.appendChild(el("p", { class: "hint help" }));
    this.credit = this.element.appendChild(el("p", { class: "credit help" }));
  }

  /** @param {{view: View, ghost: View | null, landscape: any, fan?: any}} scene */
  show({ view, ghost, landscape, fan }) {
    const [{ chart }, names] = [this, namesIn(view)];
    this.landscape.show(view, landscape);
    const polled = fanTraces(fan, view, null);
    chart.show({ data: polled, layout: view.electorate });
    const key = looksIn(view).map(({ color, symbol }, k) => ({
      name: escaped(names[k]),
      marker: { color, symbol, size: 9 },
    }));
    const atHome = {
      name: say("at_home"),
      marker: { color: COLORS.voters, symbol: "circle-open", line: { color: COLORS.voters, width: 1 } },
    };
    chart.key = [
      ...(names.length ? [...key, atHome] : []).map((each) => ({ ...each, mode: "markers" })),
      ...(ghost ? [GHOST_KEY] : []),
      ...fanKey(polled),
    ];
    chart.credit = view.credit || (ghost?.credit ?? "");
    setText(this.credit, chart.credit);
    setText(this.hint, this.handles && names.length ? say("drag_hint") : "");
    this.handles?.show(view);
    chart.describe(view.description);
  }

  /**
   * @param {any} now from `momentOf`
   * @param {any} ghost the same of the pinned run, or null
   */
  tick(now, ghost) {
    this.#now = now;
    const { chart, landscape } = this;
    chart.title = say("electorate_at", { time: number("time", now.time) });
    const contours =
      !landscape.menu.hidden &&
      landscape.step &&
      say("by_contour", {
        title: now.view.climbs.each[landscape.menu.selectedIndex].title,
        step: number("share", landscape.step),
      });
    setText(chart.note, now.x.length ? contours || say(now.primaryShares ? "by_primary" : "by_tint") : "");
    /** @type {any} */
    const frame = chart.frame;
    if (!frame) return;
    const voters = votersAt(now);
    // The names choose their places before the landscape's label does.
    const [contourLines, summit] = landscape.traces(now);
    chart.move([
      tint(now, voters.nearby),
      border(now.view),
      ...outletsAt(now).flatMap(outletAndReach),
      ...people(now, voters, Math.min(Math.max((frame.right - frame.left) / PIXELS_A_DOT, SMALLEST_DOT), LARGEST_DOT)),
      ...(ghost ? pinned(ghost, now.view) : []),
      ...contourLines,
      ...trails(now),
      ...markers(now, frame),
      ...summit,
      ...medianVoter(now),
    ]);
    this.handles?.follow(
      Array.from(now.x, (x, index) => [x, now.y[index]]),
      now.running,
    );
  }
}

/**
 * The pinned run's voters are drawn only if they differ from those of the run on view.
 * @param {any} ghost
 * @param {View} view
 */
function pinned(ghost, view) {
  const outline = () => ({ mode: "lines", ...votersAt(ghost).nearby.contour(GHOST_CROWD), line: GHOST_LINE });
  const traces = [...(ghost.view.voters === view.voters ? [] : [outline()]), ...pinnedCandidates(ghost, GHOST_LINE)];
  return traces.map((trace) => ({ ...trace, opacity: GHOST_KEY.opacity }));
}
