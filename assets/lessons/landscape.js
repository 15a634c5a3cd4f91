// @ts-nocheck
// One candidate's vote landscape, magnified: the summits that decide a race can differ by a point or less.

import { Chart } from "../chart/chart.js";
import { LOOKS } from "../shared/declared.js";
import { postForArrays } from "../shared/net.js";
import { Refusal } from "../shared/net.js";
import { dot } from "../stage/history.js";
import { momentOf } from "../stage/moment.js";
import { decimal, percent } from "../page/interim.js";

const TABLE_STRIDE = 8;
const LEAST_SPAN = 0.04;

/** Just what holds the candidate and the summits, after the first scramble; from 0 if that costs little. */
function shareRange(view, { hills }, index) {
  const settled = Math.floor(hills.length / 10);
  const least = Math.min(...view.shares.slice(settled).map((row) => row[index]));
  const top = Math.max(...hills.slice(settled).map((hill) => Math.max(...hill)));
  const span = Math.max(top - least, LEAST_SPAN);
  return [least > 1.5 * span ? least - span / 2 : 0, top + span / 5];
}

export function showLandscape(host, live, clock, index, onProblem) {
  let [shown, asking] = [null, false];
  const now = () => momentOf(shown.view, clock.fraction * shown.view.final.time);
  function rows() {
    const cells = [...now().blend(shown.hills)].map((share, i) => [decimal(shown.places[i], 2), percent(share)]);
    return [["Standing at", "Would get"], ...cells.filter((_, i) => i % TABLE_STRIDE === 0)];
  }
  const chart = new Chart(host, { title: "Vote landscape", name: "landscape", rows });

  function tick() {
    if (!shown) return;
    const [moment, { color }] = [now(), LOOKS[index]];
    const hill = { mode: "lines", x: shown.places, y: moment.blend(shown.hills), line: { color, width: 2.5 } };
    chart.move([
      { ...hill, fill: "tozeroy", fillcolor: `${color}28` },
      dot(LOOKS[index], moment.positions[index], moment.shares[index], 13),
    ]);
  }

  function show(view, { places, levels, unit }) {
    const own = (row) => row.subarray(index * places.length, (index + 1) * places.length);
    shown = { view, places, hills: levels.map((row) => Float32Array.from(own(row), (level) => level * unit)) };
    const { name } = view.scenario.candidates[index];
    const title = { ...view.electorate.yaxis.title, text: "Share if standing here" };
    const yaxis = { ...view.sharesFigure.layout.yaxis, title, range: shareRange(view, shown, index) };
    chart.title = `${name}’s vote landscape`;
    chart.describe(`The share that ${name} would get at each position, if nobody else moved.`);
    chart.element.dataset.link = view.link;
    chart.show({ data: [], layout: { ...view.electorate, yaxis } });
    tick();
  }

  // One request at a time, so a drag skips to its last value.
  async function catchUp() {
    if (asking) return;
    asking = true;
    try {
      while (shown?.view !== live.view && index < live.view.scenario.candidates.length) {
        const { view } = live;
        show(view, await postForArrays("/ui/landscape", { link: view.link }));
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      onProblem(error.message);
    } finally {
      asking = false;
    }
  }
  clock.onTick(tick);
  live.onView(catchUp);
}
