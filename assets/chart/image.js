// @ts-nocheck
// A chart as a file: what is shown, with its title and a legend.

import { forPlotly } from "./painter.js";
import { COLORS, IMAGE_SIZES } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { loadPlotly } from "../shared/plotly.js";
import { look, withLook } from "../shared/theme.js";
import { escaped, say } from "../shared/words.js";

const TITLE_PIXELS = 15;
const [MIN_CHART_PIXELS, MIN_WIDTH] = [130, 300];
const LEGEND_ROW_PIXELS = 22;
const PIXELS_A_LETTER = 7;
const PNG_SCALE = 3;
const ON_PAPER = { ink: COLORS.ink, grid: COLORS.grid, card: "#ffffff", scale: 0.85, weight: 0.7 };
const MORE_MARGIN = 6;

export const CREDIT_PIXELS = 9;

/** Text in lines that fit a width. */
function wrapped(text, width, fontPixels) {
  const letters = Math.floor(width / (0.62 * fontPixels * look.scale));
  return text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S{${letters}}`, "g")) ?? [];
}

/** A chart's credit, in lines that fit a width. */
export const creditLines = ({ credit = "" }, width) => wrapped(credit, width, CREDIT_PIXELS);

/** The title, the legend and the credit of a chart of this width, and the room that they take above and below it. */
function surroundings(chart, title, width) {
  const key = forPlotly(chart.key ?? []).map((trace) => ({ ...trace, x: [null], y: [null], showlegend: true }));
  const widest = Math.max(0, ...key.map(({ name }) => 50 + PIXELS_A_LETTER * name.length)) * look.scale;
  // Plotly keeps a legend out of the right margin, which is wide beside a square chart.
  const rows = Math.ceil(key.length / Math.max(Math.floor(((chart.square ? 0.7 : 0.94) * width) / widest), 1));
  const [heading, credit] = [wrapped(title, width, TITLE_PIXELS), creditLines(chart, width)];
  const foot =
    (rows && LEGEND_ROW_PIXELS * (rows + 0.5)) + (credit.length && 1.3 * CREDIT_PIXELS * (credit.length + 1));
  const head = TITLE_PIXELS * (1.1 + 1.3 * heading.length);
  return { key, heading, credit, above: head * look.scale, below: foot * look.scale };
}

/** One chart as a Plotly figure. With a `size`, that is the size of the whole; without, the chart is as it is shown. */
function figureOf(chart, title, size) {
  const shown = size ? null : chart.snapshot();
  const width = size?.width ?? shown.layout.width + MORE_MARGIN;
  const { key, heading, credit, above, below } = surroundings(chart, title, width);
  // A legend of many long names makes the image taller, rather than leave no room for the chart.
  const height = size ? Math.max(size.height, above + MIN_CHART_PIXELS + below) : above + shown.layout.height + below;
  const { data, layout } =
    shown ?? chart.snapshot({ size: { width: width - MORE_MARGIN, height: height - above - below } });
  const { l, r, t, b } = layout.margin;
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
  return {
    data: [...data.map((trace) => ({ ...trace, showlegend: false })), ...key],
    layout: {
      ...layout,
      width,
      height,
      title: {
        text: heading.map(escaped).join("<br>"),
        x: 0.02,
        y: 1,
        // Plotly hangs a title of several lines from its first baseline, and one of a single line from its top.
        pad: { t: (heading.length > 1 ? 1.4 : 0.8) * TITLE_PIXELS * look.scale },
        yanchor: "top",
        font: { size: TITLE_PIXELS * look.scale },
      },
      annotations: credit.length ? [{ ...credited, ...inTheCorner }] : [],
      showlegend: key.length > 0,
      legend: {
        orientation: "h",
        x: -l / (width - l - r),
        xanchor: "left",
        y: -(b + 4) / (layout.height - t - b),
        yanchor: "top",
      },
      margin: { l: l + MORE_MARGIN, r, t: t + above, b: b + below },
      paper_bgcolor: look.card,
    },
  };
}

/** A figure as Plotly draws it: the image's data, and its size. */
async function drawn(figure, format, scale) {
  const { width, height, paper_bgcolor: background } = figure.layout;
  const data = await Plotly.toImage(figure, { format, imageDataOnly: true, width, height, scale });
  return { data, width: width * scale, height: height * scale, background };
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
  context.fillStyle = images[0].background;
  context.fillRect(0, 0, width, height);
  for (const [k, { data }] of images.entries()) {
    const image = el("img", { src: `data:image/png;base64,${data}` });
    await image.decode();
    context.drawImage(image, Math.round(lefts[k]), 0);
  }
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

/**
 * A chart as a PNG or an SVG file. If the chart of a `pinned` run is given, that stands to its left.
 * @param {any} chart
 * @param {string} format
 * @param {string} sizeName one of cvdash/charts/sizes.py, or "" for the size on screen
 * @param {any} [pinned]
 */
export async function imageOf(chart, format, sizeName, pinned = null) {
  await loadPlotly();
  const size = IMAGE_SIZES[sizeName];
  const each = size && pinned ? { ...size, width: size.width / (size.width < 2 * MIN_WIDTH ? 1 : 2) } : size;
  const figures = withLook(size?.on_paper ? ON_PAPER : size ? { scale: 1, weight: 1 } : {}, () => [
    ...(pinned ? [figureOf(pinned, say("pinned_title", { title: pinned.title }), each)] : []),
    figureOf(chart, chart.title, each),
  ]);
  const scale = format === "png" ? (size?.scale ?? PNG_SCALE) : 1;
  const images = await Promise.all(figures.map((figure) => drawn(figure, format, scale)));
  return format === "svg" ? joinedSvg(images) : joinedPng(images);
}
