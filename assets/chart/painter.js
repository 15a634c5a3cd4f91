// @ts-nocheck
// Paints Plotly traces on a canvas. Plotly takes 80 ms to redraw a heat map, and this a few; since both read
// the same traces, an exported image is what the screen shows. Only what our charts use is understood.

import { LAYOUT, OUTLINES } from "../shared/declared.js";
import { inTheme, look } from "../shared/theme.js";
import { unescaped } from "../shared/words.js";

const SHADES = 1024;
const palettes = new Map();
const pictures = new WeakMap();
const outlines = Object.fromEntries(Object.entries(OUTLINES).map(([name, path]) => [name, new Path2D(path)]));
const scratch = document.createElement("canvas").getContext("2d", { willReadFrequently: true });

/** Where values fall within a plot of this size: `x`, `y` and `y2` give pixels, and `.invert` values. */
export function frameOf({ margin, xaxis, yaxis, yaxis2 }, width, height) {
  const scale = ([low, high], from, to) =>
    Object.assign((value) => from + ((value - low) / (high - low)) * (to - from), {
      invert: (pixel) => low + ((pixel - from) / (to - from)) * (high - low),
      range: [low, high],
    });
  const [left, right, top, bottom] = [margin.l, width - margin.r, margin.t, height - margin.b];
  const [y, y2] = [yaxis, yaxis2 ?? yaxis].map((axis) => scale(axis.range, bottom, top));
  return { left, right, top, bottom, x: scale(xaxis.range, left, right), y, y2 };
}

function palette(colorscale) {
  const key = String(colorscale);
  if (!palettes.has(key)) {
    Object.assign(scratch.canvas, { width: SHADES, height: 1 });
    const gradient = scratch.createLinearGradient(0, 0, SHADES, 0);
    for (const [at, color] of colorscale) gradient.addColorStop(at, color);
    scratch.fillStyle = gradient;
    scratch.fillRect(0, 0, SHADES, 1);
    palettes.set(key, new Uint32Array(scratch.getImageData(0, 0, SHADES, 1).data.buffer));
  }
  return palettes.get(key);
}

/** A heat map as a picture with a pixel for each cell. It is kept, since most changes leave the voters as they were. */
function pictureOf({ x, y, z, zmin, zmax, colorscale }) {
  const style = String([zmin, zmax, colorscale]);
  if (pictures.get(z)?.style === style) return pictures.get(z).canvas;
  const [shades, perUnit] = [palette(colorscale), (SHADES - 1) / (zmax - zmin)];
  const image = new ImageData(y.length, x.length);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0, at = 0; i < x.length; i++) {
    const row = z[i];
    for (let j = 0; j < row.length; j++, at++) if (row[j] >= zmin) pixels[at] = shades[((row[j] - zmin) * perUnit) | 0];
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: y.length, height: x.length });
  canvas.getContext("2d", { willReadFrequently: true }).putImageData(image, 0, 0);
  pictures.set(z, { style, canvas });
  return canvas;
}

/** Cells are taken to be evenly spaced. With `transpose`, as always here, `z` has one row for each `x`. */
function heatmap(context, frame, trace) {
  const { x, y, zsmooth } = trace;
  const step = (scale, values) => (scale(values.at(-1)) - scale(values[0])) / Math.max(values.length - 1, 1);
  context.imageSmoothingEnabled = Boolean(zsmooth);
  context.transform(0, step(frame.y, y), step(frame.x, x), 0, frame.x(x[0]), frame.y(y[0]));
  context.drawImage(pictureOf(trace), -0.5, -0.5);
}

/** Our own kind of trace: an `image`, as ImageData, that is stretched from `x[0]` to `x[1]` and `y[0]` to `y[1]`. */
function raster(context, frame, { image, x: [left, right], y: [bottom, top] }) {
  const [width, height] = [frame.x(right) - frame.x(left), frame.y(bottom) - frame.y(top)];
  context.drawImage(onCanvas(image), frame.x(left), frame.y(top), width, height);
}

function onCanvas(image) {
  if (scratch.canvas.width !== image.width || scratch.canvas.height !== image.height)
    Object.assign(scratch.canvas, { width: image.width, height: image.height });
  scratch.putImageData(image, 0, 0);
  return scratch.canvas;
}

function curve(context, frame, toY, { x, y, line, fill, fillcolor }) {
  const path = new Path2D();
  for (let i = 0; i < x.length; i++) {
    if (y[i] != null) path[i && y[i - 1] != null ? "lineTo" : "moveTo"](frame.x(x[i]), toY(y[i]));
  }
  if (fill) {
    const area = new Path2D(path);
    if (fill === "tozeroy") for (const end of [x.at(-1), x[0]]) area.lineTo(frame.x(end), toY(0));
    context.fillStyle = fillcolor;
    context.fill(area);
  }
  if (line?.width === 0) return;
  context.strokeStyle = inTheme(line?.color ?? look.ink);
  context.lineWidth = (line?.width ?? 2) * look.weight;
  context.lineJoin = "round";
  context.setLineDash((line?.dash?.match(/[\d.]+/g) ?? []).map((length) => length * look.weight));
  context.stroke(path);
}

function marks(context, places, { symbol = "circle", size = 6, color, line }) {
  const [radius, open] = [(size * look.scale) / 2, symbol.endsWith("-open")];
  const path = new Path2D();
  const shape = symbol.replace("-open", "");
  for (const [left, top] of places) {
    if (shape === "circle") {
      // Hundreds of these are drawn in every frame, and an arc needs no transform.
      path.moveTo(left + radius, top);
      path.arc(left, top, radius, 0, 2 * Math.PI);
    } else path.addPath(outlines[shape], { a: radius, d: radius, e: left, f: top });
  }
  context.setLineDash([]);
  context.fillStyle = inTheme(color);
  context.strokeStyle = inTheme(open ? color : (line?.color ?? color));
  context.lineWidth = (line?.width ?? 1) * look.weight;
  if (!open) context.fill(path);
  if (open || line) context.stroke(path);
}

const fontOf = ({ textfont }) =>
  `${textfont?.weight ?? 400} ${(textfont?.size ?? 12) * look.scale}px ${LAYOUT.font.family}`;

/** Where a label of this trace is printed, when it stands on one `side` of the pixel (x, y). It stays within the plot. */
export function labelBox(frame, x, y, text, side, trace) {
  const [upright, across] = side.split(" ");
  const gap = ((trace.marker?.size ?? 0) / 2 + 4) * look.scale;
  scratch.font = fontOf(trace);
  const width = Math.min(scratch.measureText(unescaped(text)).width, frame.right - frame.left);
  const height = (trace.textfont?.size ?? 12) * look.scale;
  const start = { left: x - gap - width, center: x - width / 2, right: x + gap }[across];
  const top = { top: y - gap - height, middle: y - height / 2, bottom: y + gap }[upright];
  const left = Math.max(Math.min(start, frame.right - width), frame.left);
  return { left, top, width, height, shifted: left !== start };
}

function label(context, trace, text, { left, top, width, height }) {
  Object.assign(context, { font: fontOf(trace), textAlign: "left", textBaseline: "middle" });
  const place = [left, top + height / 2, width];
  // A halo keeps it legible over whatever is behind.
  Object.assign(context, {
    strokeStyle: look.card,
    lineWidth: 4.5 * look.scale,
    lineJoin: "round",
    fillStyle: look.ink,
  });
  context.setLineDash([]);
  context.strokeText(unescaped(text), ...place);
  context.fillText(unescaped(text), ...place);
}

function scatter(context, frame, trace) {
  const [toY, mode] = [frame[trace.yaxis ?? "y"], trace.mode ?? "lines"];
  if (mode.includes("lines")) {
    context.save();
    clip(context, frame);
    curve(context, frame, toY, trace);
    context.restore();
  }
  if (mode === "lines") return;
  const places = Array.from(trace.x, (x, i) => [frame.x(x), toY(trace.y[i] ?? NaN), i]).filter(
    ([left, top]) => left > frame.left - 1 && left < frame.right + 1 && top > frame.top - 1 && top < frame.bottom + 1,
  );
  if (mode.includes("markers")) marks(context, places, trace.marker ?? { color: trace.line?.color });
  if (!mode.includes("text")) return;
  const { text, textposition = "middle center" } = trace;
  for (const [left, top, i] of places) {
    const side = Array.isArray(textposition) ? textposition[i] : textposition;
    if (text[i]) label(context, trace, text[i], labelBox(frame, left, top, text[i], side, trace));
  }
}

function clip(context, { left, top, right, bottom }) {
  context.beginPath();
  context.rect(left, top - 1, right - left, bottom - top + 2);
  context.clip();
}

const PICTURES = { heatmap, raster };

export function paint(context, frame, traces) {
  for (const trace of traces) {
    context.save();
    context.globalAlpha = trace.opacity ?? 1;
    if (trace.type in PICTURES) {
      clip(context, frame);
      PICTURES[trace.type](context, frame, trace);
    } else scatter(context, frame, trace);
    context.restore();
  }
}

/** Plotly has no trace for a raster, which becomes an image of the layout. */
export const imagesForPlotly = (traces) =>
  traces
    .filter(({ type }) => type === "raster")
    .map(({ image, x: [left, right], y: [bottom, top] }) => ({
      source: onCanvas(image).toDataURL(),
      xref: "x",
      yref: "y",
      x: left,
      y: top,
      sizex: right - left,
      sizey: top - bottom,
      sizing: "stretch",
      layer: "below",
    }));

/** The same traces for Plotly itself, with the theme and sizes that `paint` applies as it goes. */
export function forPlotly(traces) {
  const stroke = (line) => ({
    color: inTheme(line.color),
    width: (line.width ?? 2) * look.weight,
    dash: line.dash?.replace(/[\d.]+/g, (length) => length * look.weight),
  });
  return traces
    .filter(({ type }) => type !== "raster")
    .map(({ line, marker, textfont, ...trace }) => ({
      ...trace,
      ...(trace.type === "heatmap"
        ? { z: trace.z.map((row) => Array.from(row)) }
        : { cliponaxis: false, textfont: { ...textfont, size: (textfont?.size ?? 12) * look.scale, shadow: "auto" } }),
      ...(line && { line: stroke(line) }),
      ...(marker && {
        marker: {
          ...marker,
          color: inTheme(marker.color),
          size: (marker.size ?? 6) * look.scale,
          line: stroke(marker.line ?? { width: marker.symbol?.endsWith("-open") ? 1 : 0 }),
        },
      }),
    }));
}
