// The plane's votes, drawn as the map's tint and as dots.

import { COLORS } from "../../shared/declared.js";
import { looksIn } from "../../shared/symbols.js";
import { chancesAt, voteOf } from "../choice.js";

// How opaque the tint is where everyone would vote: with nobody there, and the most that a crowd adds.
const [EMPTY_OPACITY, CROWD_OPACITY] = [0.42, 0.22];
/** The share of voters nearby at which a crowd has half of its opacity. */
const HALF_CROWD = 0.03;
/** The radius of the disc of dots for a camp of all the voters, as a part of the map's width. */
const WIDEST_CAMP = 0.15;

/** @typedef {import("../choice.js").Moment} Moment */

/** @param {string} color such as "#1f7fd0" */
const channels = (color) => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

/**
 * Each place has its favourite's colour, which is stronger where the voters are and fades as they stay at home.
 * Two colours would mix to the grey of staying at home, so a place that is torn has a colour of its own.
 * @param {Moment} now
 * @param {import("./field.js").Field} nearby
 */
export function tint(now, nearby) {
  const { side, values } = nearby;
  const [colors, chances] = [looksIn(now.view).map(({ color }) => channels(color)), chancesAt(now)];
  const [torn, home] = [COLORS.torn, COLORS.voters].map(channels);
  const image = new ImageData(side, side);
  const pixels = image.data;
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      const here = chances(nearby.x(i), nearby.y(j));
      let turnout = 0;
      let best = 0;
      let second = 0;
      let favourite = home;
      for (let k = 0; k < here.length; k++) {
        turnout += here[k];
        second = Math.max(second, Math.min(best, here[k]));
        if (here[k] > best) favourite = colors[k];
        best = Math.max(best, here[k]);
      }
      const crowd = (CROWD_OPACITY * values[i * side + j]) / (values[i * side + j] + HALF_CROWD);
      const voting = turnout * (EMPTY_OPACITY + crowd);
      const staying = (1 - turnout) * crowd;
      const doubt = best ? second / best : 0;
      const at = 4 * ((side - 1 - j) * side + i);
      for (let c = 0; c < 3; c++)
        pixels[at + c] =
          (voting * (favourite[c] + doubt * (torn[c] - favourite[c])) + staying * home[c]) / (voting + staying);
      pixels[at + 3] = 255 * (voting + staying);
    }
  }
  const [x, y] = [nearby.x, nearby.y].map((along) => [along(-0.5), along(side - 0.5)]);
  return { type: "raster", image, x, y };
}

/**
 * The sample of voters, each in the colour of their vote, and hollow if they stay at home. Those of a camp stand at one
 * point, so they are drawn spread over a disc, whose area is in proportion to the camp's size.
 * @param {Moment} now
 * @param {import("./voters.js").Voters} voters
 * @param {number} size in pixels
 */
export function people(now, { x, y, nearby }, size) {
  /** @type {(marker: object) => {mode: string, x: number[], y: number[], marker: object}} */
  const dots = (marker) => ({ mode: "markers", x: [], y: [], marker: { size, ...marker } });
  const voting = looksIn(now.view).map(({ color }) => dots({ color }));
  const others = dots({ color: COLORS.voters, ...(voting.length && { symbol: "circle-open", size: size - 1 }) });
  const [chances, widest] = [chancesAt(now), WIDEST_CAMP * nearby.step * (nearby.side - 1)];
  now.view.keyFrames.people.forEach((/** @type {number} */ i, /** @type {number} */ person, /** @type {[]} */ all) => {
    // An irrational rotation gives each person the same place in a camp in every run.
    const radius = widest * Math.sqrt((nearby.at(x[i], y[i]) * (person + 0.5)) / all.length);
    const angle = 2 * Math.PI * 0.381966 * person;
    const trace = voting[voteOf(chances(x[i], y[i]), person)] ?? others;
    trace.x.push(x[i] + radius * Math.cos(angle));
    trace.y.push(y[i] + radius * Math.sin(angle));
  });
  return [others, ...voting];
}
