// @ts-nocheck
// A chart as a file: what is shown, with its title and a legend.

import { forPlotly } from "./painter.js";
import { el } from "../shared/dom.js";
import { loadPlotly } from "../shared/plotly.js";
import { look } from "../shared/theme.js";
import { escaped, say } from "../shared/words.js";

const TITLE_PIXELS = 36;
const LEGEND_ROW_PIXELS = 22;
const PIXELS_A_LETTER = 7;
const PNG_SCALE = 3;
const MORE_MARGIN = 6;

export const CREDIT_PIXELS = 9;

/** A chart's credit, in lines that fit a width. */
export function creditLines({ credit = "" }, width) {
  const letters = Math.floor(width / (0.62 * CREDIT_PIXELS * look.scale));
  return credit.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)`, "g")) ?? [];
}

/** One chart, as Plotly draws it: the address of an image, and its size. */
async function drawn(chart, title, format) {
  const { data, layout } = chart.snapshot();
  const { l, r, t, b } = layout.margin;
  const key = forPlotly(chart.key ?? []).map((trace) => ({ ...trace, x: [null], y: [null], showlegend: true }));
  const widest = Math.max(0, ...key.map(({ name }) => 50 + PIXELS_A_LETTER * name.length)) * look.scale;
  const rows = Math.ceil(key.length / Math.max(Math.floor((layout.width - l - r) / widest), 1));
  const credit = creditLines(chart, layout.width);
  const foot =
    (rows && LEGEND_ROW_PIXELS * (rows + 0.5)) + (credit.length && 1.3 * CREDIT_PIXELS * (credit.length + 1));
  const [above, below] = [TITLE_PIXELS * look.scale, foot * look.scale];
  const inTheCorner = {
    xref: "paper",
    x: 0,
    xanchor: "left",
    xshift: -l,
    yref: "paper",
    y: 0,
    yanchor: "bottom",
    yshift: 4 - b - below,
  };
  const credited = {
    text: credit.map(escaped).join("<br>"),
    align: "left",
    showarrow: false,
    font: { size: CREDIT_PIXELS * look.scale },
  };
  const figure = {
    data: [...data.map((trace) => ({ ...trace, showlegend: false })), ...key],
    layout: {
      ...layout,
      title: {
        text: escaped(title),
        x: 0.02,
        y: 1,
        pad: { t: above / 3 },
        yanchor: "top",
        font: { size: 15 * look.scale },
      },
      annotations: credit.length ? [{ ...credited, ...inTheCorner }] : [],
      showlegend: key.length > 0,
      legend: { orientation: "h", x: 0, y: -(b + 4) / (layout.height - t - b), yanchor: "top" },
      margin: { l: l + MORE_MARGIN, r, t: t + above, b: b + below },
      paper_bgcolor: look.card,
    },
  };
  const size = {
    width: layout.width + MORE_MARGIN,
    height: layout.height + above + below,
    scale: format === "png" ? PNG_SCALE : 1,
  };
  const image = await Plotly.toImage(figure, { format, imageDataOnly: true, ...size });
  return { data: image, width: size.width * size.scale, height: size.height * size.scale };
}

/** The size of a row of images, and where each begins. */
function inARow(images) {
  let width = 0;
  const lefts = images.map((image) => (width += image.width) - image.width);
  return { lefts, width, height: Math.max(...images.map(({ height }) => height)) };
}

function joinedSvg(images) {
  const { lefts, width, height } = inARow(images);
  const parts = images.map(({ data }, k) => `<g transform="translate(${lefts[k]})">${data}</g>`).join("");
  const whole = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${parts}</svg>`;
  return new Blob([images.length > 1 ? whole : images[0].data], { type: "image/svg+xml" });
}

async function joinedPng(images) {
  const { lefts, width, height } = inARow(images);
  const canvas = el("canvas", { width: Math.round(width), height: Math.round(height) });
  const context = canvas.getContext("2d");
  context.fillStyle = look.card;
  context.fillRect(0, 0, width, height);
  for (const [k, { data }] of images.entries()) {
    const image = el("img", { src: `data:image/png;base64,${data}` });
    await image.decode();
    context.drawImage(image, Math.round(lefts[k]), 0);
  }
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

/** A chart as a PNG or an SVG file. If the chart of a `pinned` run is given, that stands to its left. */
export async function imageOf(chart, format, pinned = null) {
  await loadPlotly();
  const images = pinned ? [await drawn(pinned, say("pinned_title", { title: pinned.title }), format)] : [];
  images.push(await drawn(chart, chart.title, format));
  return format === "svg" ? joinedSvg(images) : joinedPng(images);
}
