// One candidate's vote landscape, magnified: the summits that decide a race can differ by a point or less.

import { Chart } from "../chart/chart.js";
import { find, setText } from "../shared/dom.js";
import { looksIn } from "../shared/symbols.js";
import { filled, number } from "../shared/words.js";
import { followLandscapes } from "../simulation/landscapes.js";
import { dot } from "../stage/paths.js";
import { heightOn, momentOf } from "../stage/moment.js";

const TABLE_STRIDE = 8;
const LEAST_SPAN = 0.04;

/** @typedef {{view: View, places: Float32Array, shares: Float32Array[]}} Shown `shares` has a row for each frame. */

/**
 * Just what holds the candidate and the summits, after the first tenth of the run; from 0 if that costs little.
 * @param {Shown} shown
 * @param {number} candidate
 */
function shareRange({ view, places, shares }, candidate) {
  const settled = Math.floor(shares.length / 10);
  const own = shares.map((row, frame) => heightOn(momentOf(view, view.time[frame]), candidate, places, row));
  const least = Math.min(...own.slice(settled));
  const top = Math.max(...shares.slice(settled).map((row) => Math.max(...row)));
  const span = Math.max(top - least, LEAST_SPAN);
  return [least > 1.5 * span ? least - span / 2 : 0, top + span / 5];
}

/** @type {Controller} */
export function landscape({ element, simulation, options, signal }) {
  const [{ candidate, title }, { clock }] = [options, simulation];
  /** @type {Shown | null} */
  let shown = null;
  const now = (/** @type {View} */ view) => momentOf(view, clock.fraction * simulation.duration);

  function rows() {
    const { view, places, shares } = /** @type {Shown} */ (shown);
    const cells = [...now(view).blend(shares)].map((share, i) => [
      number("position", places[i]),
      number("share", share),
    ]);
    return [[options.column, view.climbs.each[candidate].title], ...cells.filter((_, i) => i % TABLE_STRIDE === 0)];
  }
  const chart = new Chart(element, /** @type {any} */ ({ title, name: "landscape", rows, signal }));

  function tick() {
    if (!shown) return;
    const [moment, look] = [now(shown.view), looksIn(shown.view)[candidate]];
    const curve = { mode: "lines", x: shown.places, y: moment.blend(shown.shares), fill: "tozeroy" };
    if (!moment.running[candidate]) return chart.move([]);
    chart.move([
      { ...curve, line: { color: look.color, width: 2.5 }, fillcolor: `${look.color}28` },
      dot(look, moment.positions[candidate], heightOn(moment, candidate, shown.places, curve.y), 13),
    ]);
  }

  /** @type {(answer: {places: Float32Array, levels: Uint16Array[], unit: number}, view: View) => void} */
  function show({ places, levels, unit }, view) {
    const name = view.scenario.candidates[candidate]?.name;
    if (name === undefined) return;
    const own = levels.map((row) => row.subarray(candidate * places.length, (candidate + 1) * places.length));
    shown = { view, places, shares: own.map((row) => Float32Array.from(row, (level) => level * unit)) };
    chart.title = filled(options.named, { name });
    const climbed = view.climbs.each[candidate];
    chart.describe(filled(options.description, { height: filled(climbed.height, { who: name }) }));
    chart.element.dataset.link = view.link;
    const yaxis = {
      ...options.yaxis,
      title: { ...options.yaxis.title, text: climbed.title },
      range: shareRange(shown, candidate),
    };
    chart.show({ data: [], layout: { ...view.electorate, yaxis } });
    tick();
  }

  clock.onTick(tick, signal);
  followLandscapes(simulation, show, (message) => setText(find(document, `#${options.problem}`), message), signal);
}

/**
 * In the plane, the stage draws the landscape.
 * @type {Controller}
 */
export function contours({ simulation, options: { candidate, problem }, signal }) {
  const show = (/** @type {object} */ answer) => simulation.show({ landscape: { ...answer, candidate } });
  followLandscapes(simulation, show, (message) => setText(find(document, `#${problem}`), message), signal);
}
