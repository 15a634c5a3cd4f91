// @ts-nocheck
// The electorate at this moment, filled by who votes for whom.

import { Chart } from "../chart/chart.js";
import { COLORS } from "../shared/declared.js";
import { setText } from "../shared/dom.js";
import { look } from "../shared/theme.js";
import { escaped, number, say } from "../shared/words.js";
import { looksIn } from "../shared/symbols.js";
import { Handles } from "./handles.js";
import { dot, guide, upright } from "./history.js";
import { heightsAt, namesIn } from "./moment.js";

const LANE_PIXELS = 17;
const PIXELS_A_LETTER = 8.5;
const FEWEST_LETTERS = 8;
const GHOST_LINE = { color: COLORS.ink, width: 1.5, dash: "4px,3px" };
const TABLE_BIN = 0.2;
const SHARE_AXIS = {
  title: { text: say("share_if_here"), standoff: 4 },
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

function shortened(name, room) {
  const [letters, most] = [[...name], Math.max(Math.floor(room) - 1, FEWEST_LETTERS)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : name;
}

/** Reads a table of evenly spaced values, at a fractional index. */
function between(values, place) {
  const index = Math.min(Math.max(Math.floor(place), 0), values.length - 2);
  return values[index] + (place - index) * (values[index + 1] - values[index]);
}

/** The voters of the candidate who is `rank`th from the left. Heights are roots, so the chance to vote is too. */
function supporters({ view, positions, order }, heights, rank) {
  const { grid, turnout } = view;
  const [left, here, right] = [-1, 0, 1].map((side) => positions[order[rank + side]] ?? side * Infinity);
  const from = Math.max((left + here) / 2, here - turnout.farthest, grid[0]);
  const to = Math.min((here + right) / 2, here + turnout.farthest, grid.at(-1));
  if (!(from < to)) return [];
  const spacing = (grid.at(-1) - grid[0]) / (grid.length - 1);
  const x = [from, ...grid.subarray(Math.ceil((from - grid[0]) / spacing), Math.ceil((to - grid[0]) / spacing)), to];
  const chance = (place) =>
    between(turnout.chance, (Math.abs(place - here) / turnout.farthest) * (turnout.chance.length - 1));
  const y = x.map((place) => between(heights, (place - grid[0]) / spacing) * Math.sqrt(Math.max(chance(place), 0)));
  return area(x, y, `${looksIn(view)[order[rank]].color}c0`);
}

function hills(now, { places, levels, unit }) {
  const looks = looksIn(now.view);
  const shares = now.blend(levels).map((level) => level * unit);
  const curves = [...now.positions.keys()].map((index) => ({
    mode: "lines",
    x: places,
    y: shares.subarray(index * places.length, (index + 1) * places.length),
  }));
  return [
    ...curves.map((curve) => ({ ...curve, line: { color: look.card, width: 5 }, opacity: 0.8 })),
    ...curves.map((curve, index) => ({ ...curve, line: { ...looks[index], width: 2.5 } })),
    ...curves.map((_, index) => dot(looks[index], now.positions[index], now.shares[index], 9)),
  ].map((trace) => ({ ...trace, yaxis: "y2" }));
}

/** Shares of the electorate in bins, since a sample of the density could miss a narrow camp. */
export function densityTable(moment) {
  const bins = new Map();
  let total = 0;
  heightsAt(moment).forEach((height, i) => {
    const bin = Math.floor(moment.view.grid[i] / TABLE_BIN);
    bins.set(bin, (bins.get(bin) ?? 0) + height ** 2);
    total += height ** 2;
  });
  const edge = (bin) => number("edge", bin * TABLE_BIN);
  const row = ([bin, weight]) => [
    say("from_to", { low: edge(bin), high: edge(bin + 1) }),
    number("share", weight / total),
  ];
  return [[say("opinion"), say("of_all_voters")], ...[...bins].map(row)];
}

export class Electorate {
  constructor(host, { drags, redraw, signal }) {
    const onFrame = () => {
      this.handles?.place();
      redraw();
    };
    const rows = () => densityTable(this.now);
    this.chart = new Chart(host, { title: say("electorate"), name: "electorate", rows, onFrame, signal });
    this.handles = drags ? new Handles(this.chart, drags) : null;
  }

  show({ view, ghost, landscape }) {
    this.landscape = landscape?.link === view.link ? landscape : null;
    const tallest = ghost?.electorate.yaxis.range[1] > view.electorate.yaxis.range[1] ? ghost : view;
    let layout = { ...view.electorate, yaxis: tallest.electorate.yaxis };
    if (landscape) layout = { ...layout, yaxis2: SHARE_AXIS, margin: { ...layout.margin, r: layout.margin.l + 4 } };
    this.top = layout.yaxis.range[1];
    const { candidates, media } = view.scenario;
    const outlets = media.map(({ position }) => guide(position, [0, this.top]));
    this.chart.show({ data: outlets, layout });
    this.chart.key = ghost ? [{ name: say("ghost"), mode: "lines", line: GHOST_LINE, opacity: 0.38 }] : [];
    this.handles?.show(view);
    setText(this.chart.note, candidates.length ? say(landscape ? "by_landscape" : "by_vote") : "");
    this.chart.describe(view.description);
  }

  tick(now, ghost) {
    this.now = now;
    this.chart.title = say("electorate_at", { time: number("time", now.time) });
    const [{ grid }, heights] = [now.view, heightsAt(now)];
    const everyone = now.order.length ? `${COLORS.abstainers}70` : `${COLORS.voters}b0`;
    this.chart.move([
      area(grid, heights, everyone, { color: COLORS.voters, width: 1 }),
      ...now.order.flatMap((_, rank) => supporters(now, heights, rank)),
      ...(ghost ? this.#ghost(ghost, looksIn(ghost.view)) : []),
      ...(this.landscape?.levels ? hills(now, this.landscape) : []),
      ...this.#flags(now),
    ]);
  }

  /** Each candidate flies at a height of their own, so that those who stand together all stay in view. */
  #height(index, count) {
    const { frame } = this.chart;
    const lane = frame ? Math.min((LANE_PIXELS * look.scale) / (frame.bottom - frame.top), 0.8 / count) : 0.08;
    return this.top * (1 - lane * (index + 0.5));
  }

  #flags({ view, positions, order }) {
    const [names, looks] = [namesIn(view), looksIn(view)];
    const { frame } = this.chart;
    if (!frame) return [];
    const [[low, high], width] = [frame.x.range, frame.right - frame.left];
    const flags = order.map((index, rank) => {
      const [x, y] = [positions[index], this.#height(index, names.length)];
      const along = (x - low) / (high - low);
      const side = along > 0.8 || (along > 0.2 && rank < (order.length - 1) / 2) ? "left" : "right";
      const room = ((side === "left" ? along : 1 - along) * width) / (PIXELS_A_LETTER * look.scale);
      const name = {
        mode: "markers+text",
        text: [escaped(shortened(names[index], room))],
        textposition: `middle ${side}`,
      };
      return [
        upright(x, [0, y], { ...looks[index], width: 2 }),
        { ...dot(looks[index], x, y, 12), ...name, textfont: { size: 13, weight: 600 } },
      ];
    });
    return [...flags.map(([pole]) => pole), ...flags.map(([, flag]) => flag)];
  }

  #ghost(ghost, looks) {
    const outline = { mode: "lines", x: ghost.view.grid, y: heightsAt(ghost), line: GHOST_LINE };
    const flags = ghost.order.flatMap((index) => {
      const [x, y] = [ghost.positions[index], this.#height(index, ghost.order.length)];
      return [upright(x, [0, y], { ...looks[index], width: 4 }), dot(looks[index], x, y, 12)];
    });
    return [outline, ...flags].map((trace) => ({ ...trace, opacity: 0.38 }));
  }
}
