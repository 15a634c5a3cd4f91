// @ts-nocheck
// The electorate at this moment, filled by who votes for whom.

import { Chart } from "../chart/chart.js";
import { COLORS } from "../shared/declared.js";
import { setText } from "../shared/dom.js";
import { look } from "../shared/theme.js";
import { escaped, number, say } from "../shared/words.js";
import { looksIn } from "../shared/symbols.js";
import { chancesAt, voteOf } from "./choice.js";
import { densityAt, densityTable, topFor } from "./density.js";
import { Handles } from "./handles.js";
import { dot, GHOST_KEY, GHOST_LINE, guide, upright } from "./paths.js";
import { between, heightOn, LONGEST_NAME, namesIn, outletsAt, PIXELS_A_LETTER, shortened } from "./moment.js";
import { medianVoter } from "./median.js";
import { peopleUnder } from "./people.js";

const LANE_PIXELS = 17;
const WIDE_PIXELS = 450;
const BESIDE_BORDER = 1e-6;
const THINNEST_BAND = 1e-4;
const FILL_ALPHA = "66";
const SHARE_AXIS = {
  range: [0, 1.02],
  tickformat: ".0%",
  dtick: 0.25,
  overlaying: "y",
  side: "right",
  fixedrange: true,
  showgrid: false,
  zeroline: false,
};

const area = (x, y, fillcolor, line = { width: 0 }) => ({ mode: "lines", x, y, fill: "tozeroy", fillcolor, line });

/** The grid, with a point on each side of every border between neighbours, so that a border is drawn upright. */
function placesFor({ view: { grid }, x, order }) {
  const borders = order.slice(1).map((k, rank) => (x[order[rank]] + x[k]) / 2);
  const beside = borders.flatMap((border) => [border - BESIDE_BORDER, border + BESIDE_BORDER]);
  return Float64Array.from([...grid, ...beside.filter((place) => place > grid[0] && place < grid.at(-1))]).sort();
}

/** The band between two curves, over the stretch where they differ. */
function band(x, lower, upper, fillcolor) {
  const differs = (i) => upper[i] - lower[i] > THINNEST_BAND;
  let [first, last] = [0, x.length - 1];
  while (first <= last && !differs(first)) first++;
  while (last > first && !differs(last)) last--;
  if (first > last) return [];
  const part = (values) => values.slice(Math.max(first - 1, 0), last + 2);
  const around = (top, bottom) => [...part(top), ...part(bottom).reverse()];
  return { ...area(around(x, x), around(upper, lower), fillcolor), fill: "toself" };
}

/** Under the curve, the area in a candidate's colour is their share, and the grey above it stays at home. */
function areas(now, heights) {
  const [{ grid }, looks] = [now.view, looksIn(now.view)];
  const outline = { mode: "lines", x: grid, y: heights, line: { color: COLORS.voters, width: 1 } };
  if (!looks.length) return [area(grid, heights, COLORS.voters + FILL_ALPHA), outline];
  const [x, chances] = [placesFor(now), chancesAt(now)];
  const spacing = (grid.at(-1) - grid[0]) / (grid.length - 1);
  const curve = x.map((place) => between(heights, (place - grid[0]) / spacing));
  // The candidates' votes are stacked: each lies between one level and the next.
  const levels = Array.from({ length: looks.length + 1 }, () => new Float64Array(x.length));
  x.forEach((place, i) => chances(place).forEach((chance, k) => (levels[k + 1][i] = levels[k][i] + curve[i] * chance)));
  const voting = looks.flatMap(({ color }, k) => band(x, levels[k], levels[k + 1], color + FILL_ALPHA));
  return [band(x, levels.at(-1), curve, `${COLORS.abstainers}70`), voting, outline].flat();
}

/** The sample of voters, each in the colour of their vote, and hollow if they stay at home. */
function crowd(now, heights, size) {
  const dots = (color, symbol = "circle") => ({ mode: "markers", x: [], y: [], marker: { symbol, color, size } });
  const [chances, voting] = [chancesAt(now), looksIn(now.view).map(({ color }) => dots(color))];
  const others = voting.length ? dots(COLORS.voters, "circle-open") : dots(COLORS.voters);
  for (const [person, { x, y }] of peopleUnder(now.view.grid, heights).entries()) {
    const trace = voting[voteOf(chances(x), person)] ?? others;
    trace.x.push(x);
    trace.y.push(y);
  }
  return [...voting, others];
}

function hills(now, { places, levels, unit }) {
  const looks = looksIn(now.view);
  const shares = now.blend(levels).map((level) => level * unit);
  const curves = now.runners.map((index) => ({
    mode: "lines",
    x: places,
    y: shares.subarray(index * places.length, (index + 1) * places.length),
  }));
  return [
    ...curves.map((curve) => ({ ...curve, line: { color: look.card, width: 5 }, opacity: 0.8 })),
    ...now.runners.map((index, k) => ({ ...curves[k], line: { ...looks[index], width: 2.5 } })),
    ...now.runners.map((index, k) =>
      dot(looks[index], now.positions[index], heightOn(now, index, places, curves[k].y), 9),
    ),
  ].map((trace) => ({ ...trace, yaxis: "y2" }));
}

/** An outlet's handle stays where it starts, so one that has moved is named where it now is. */
function outlets(now) {
  return outletsAt(now).flatMap(({ position }, k) => {
    const name = { mode: "text", x: [position], y: [0.3], text: [say("outlet_initial", { number: k + 1 })] };
    return [guide(position, [0, 1]), ...(position === now.view.scenario.media[k].position ? [] : [name])];
  });
}

export class Electorate {
  constructor(host, { drags, redraw, signal }) {
    const onFrame = () => {
      this.handles?.place();
      redraw();
    };
    const rows = () => densityTable(this.now);
    this.chart = new Chart(host, {
      title: say("electorate"),
      name: "electorate",
      rows,
      onFrame,
      spreadLabels: true,
      signal,
    });
    this.element = this.chart.element;
    this.handles = drags ? new Handles(this.chart, drags, signal) : null;
  }

  show({ view, ghost, landscape }) {
    this.landscape = landscape?.link === view.link ? landscape : null;
    let layout = view.electorate;
    const yaxis2 = { ...SHARE_AXIS, title: { text: view.climbs.axis, standoff: 4 } };
    if (landscape) layout = { ...layout, yaxis2, margin: { ...layout.margin, r: layout.margin.l + 4 } };
    this.hasLandscape = Boolean(landscape);
    this.chart.show({ data: [], layout });
    this.chart.key = ghost ? [GHOST_KEY] : [];
    this.handles?.show(view);
    this.chart.describe(view.description);
  }

  tick(now, ghost) {
    this.now = now;
    this.chart.title = say("electorate_at", { time: number("time", now.time) });
    const note = this.hasLandscape ? now.view.climbs.note : say(now.primaryShares ? "by_primary" : "by_vote");
    setText(this.chart.note, now.x.length ? note : "");
    const [density, ghostDensity] = [densityAt(now), ghost && densityAt(ghost)];
    const top = Math.max(topFor(now.view, density), ghost ? topFor(ghost.view, ghostDensity) : 0);
    const scaled = (values) => values.map((value) => value / top);
    const { frame } = this.chart;
    if (!frame) return;
    const topLine = this.#height(-1, now.x.length);
    const scale = { mode: "text", x: [frame.x.range[0]], y: [topLine], textposition: "middle right", opacity: 0.7 };
    this.chart.move([
      ...areas(now, scaled(density)),
      ...outlets(now),
      ...crowd(now, scaled(density), frame.right - frame.left > WIDE_PIXELS ? 5 : 3.5),
      ...(ghost ? this.#ghost(ghost, scaled(ghostDensity)) : []),
      ...(this.landscape?.levels ? hills(now, this.landscape) : []),
      { ...scale, text: [say("top_density", { density: number("density", top) })], textfont: { size: 11 } },
      ...this.#flags(now),
      ...medianVoter(now, topLine),
    ]);
    this.handles?.follow(
      Array.from(now.x, (x, index) => [x, this.#height(index, now.x.length)]),
      now.running,
    );
  }

  /**
   * Each candidate's marker has a height of its own, so that those who stand together all stay in view.
   * The top line is kept for the density's scale and the median voter.
   */
  #height(index, count) {
    const { frame } = this.chart;
    const lane = frame ? Math.min((LANE_PIXELS * look.scale) / (frame.bottom - frame.top), 0.8 / (count + 1)) : 0.08;
    return 1 - lane * (index + 1.3);
  }

  #flags({ view, positions, order }) {
    const [names, looks] = [namesIn(view), looksIn(view)];
    const { frame } = this.chart;
    const [[low, high], width] = [frame.x.range, frame.right - frame.left];
    const longest = names.length > 3 ? LONGEST_NAME : Infinity;
    const flags = order.map((index, rank) => {
      const [x, y] = [positions[index], this.#height(index, names.length)];
      const along = (x - low) / (high - low);
      const side = along > 0.8 || (along > 0.2 && rank < (order.length - 1) / 2) ? "left" : "right";
      const room = ((side === "left" ? along : 1 - along) * width) / (PIXELS_A_LETTER * look.scale);
      const name = {
        mode: "markers+text",
        text: [escaped(shortened(names[index], Math.min(room, longest)))],
        textposition: `middle ${side}`,
      };
      return [
        upright(x, [0, y], { ...looks[index], width: 2 }),
        { ...dot(looks[index], x, y, 12), ...name, textfont: { size: 13, weight: 600 } },
      ];
    });
    return [...flags.map(([pole]) => pole), ...flags.map(([, flag]) => flag)];
  }

  #ghost(ghost, heights) {
    const looks = looksIn(ghost.view);
    const outline = { mode: "lines", x: ghost.view.grid, y: heights, line: GHOST_LINE };
    const flags = ghost.order.flatMap((index) => {
      const [x, y] = [ghost.positions[index], this.#height(index, ghost.x.length)];
      return [upright(x, [0, y], { ...looks[index], width: 4 }), dot(looks[index], x, y, 12)];
    });
    return [outline, ...flags].map((trace) => ({ ...trace, opacity: GHOST_KEY.opacity }));
  }
}
