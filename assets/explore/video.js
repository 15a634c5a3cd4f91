// @ts-nocheck
// The playback as a video: the stage plays once, and each frame is copied to a canvas that the browser records.

import { LAYOUT } from "../shared/declared.js";
import { el } from "../shared/dom.js";
import { CREDIT_PIXELS, creditLines } from "../chart/image.js";
import { paint } from "../chart/painter.js";
import { pause } from "../shared/net.js";
import { loadPlotly } from "../shared/plotly.js";
import { look } from "../shared/theme.js";
import { inPlane, say } from "../shared/words.js";

// Slide programs like H.264 best.
const KINDS = ["video/mp4;codecs=avc1", "video/webm;codecs=vp8", "video/webm", "video/mp4"];
// The charts of either space, by column. Any that is not on view is left out.
const LINE_COLUMNS = [["electorate", "paths"]];
const PLANE_COLUMNS = [["electorate"], ["paths-x", "paths-y", "shares"]];
const WIDTH = 1280;
const MARGIN = 14;
const LINE = 28;
const FRAMES_A_SECOND = 30;
const HOLD_MS = 1000;

/** The axes and all that stands still, drawn once. */
async function backdrop(chart, zoom) {
  const figure = chart.snapshot({ moving: false });
  const { width, height } = figure.layout;
  const image = el("img", { src: await Plotly.toImage(figure, { format: "png", width, height, scale: zoom }) });
  await image.decode();
  return { chart, image, width, height };
}

/** The charts of a stage that are on view, by column. */
function columnsOf({ charts, view }) {
  return (inPlane(view) ? PLANE_COLUMNS : LINE_COLUMNS)
    .map((names) => names.map((name) => charts[name]).filter((chart) => chart.picture.clientWidth))
    .filter((column) => column.length);
}

async function composer(stage) {
  const { charts, twin } = stage;
  const runs = [
    ...(twin ? [{ heading: say("pinned_title", { title: twin.view.sentence[0] }), own: columnsOf(twin) }] : []),
    { heading: stage.view.sentence[0], own: columnsOf(stage) },
  ];
  const shown = runs.flatMap(({ own }) => own);
  const wide = shown.reduce((sum, [first]) => sum + first.picture.clientWidth, 0);
  const [zoom, line] = [WIDTH / wide, LINE * look.scale];
  const columns = await Promise.all(shown.map((column) => Promise.all(column.map((chart) => backdrop(chart, zoom)))));
  const [credit, creditLine] = [creditLines(charts.electorate, wide), 1.4 * CREDIT_PIXELS * look.scale];
  const bottom = Math.max(...columns.map((panels) => panels.reduce((sum, panel) => sum + line + panel.height, line)));
  const tall = bottom + credit.length * creditLine + MARGIN;
  // Encoders want even sizes.
  const canvas = el("canvas", { width: WIDTH, height: 2 * Math.ceil((tall * zoom) / 2) });
  const context = canvas.getContext("2d");
  const moveTo = (left, top) => context.setTransform(zoom, 0, 0, zoom, zoom * left, zoom * top);

  /** Writes a line, and moves on to the next. */
  function write(text, size, width, { height = line, weight = 600 } = {}) {
    context.translate(0, height);
    Object.assign(context, { fillStyle: look.ink, font: `${weight} ${size * look.scale}px ${LAYOUT.font.family}` });
    context.fillText(text, MARGIN, -4, width - 2 * MARGIN);
  }

  function draw() {
    moveTo(0, 0);
    context.fillStyle = look.card;
    context.fillRect(0, 0, wide, canvas.height / zoom);
    for (const [k, { heading }] of runs.entries()) {
      moveTo((k * wide) / runs.length, 0);
      write(heading, twin ? 15 : 17, wide / runs.length);
    }
    let left = 0;
    for (const panels of columns) {
      moveTo(left, line);
      for (const { chart, image, width, height } of panels) {
        write(chart.title, 13, width);
        context.drawImage(image, 0, 0, width, height);
        paint(context, chart.frame, chart.asPainted(chart.moving));
        context.translate(0, height);
      }
      left += panels[0].width;
    }
    moveTo(0, bottom);
    for (const text of credit) write(text, CREDIT_PIXELS, wide, { height: creditLine, weight: 400 });
  }
  return { canvas, draw };
}

const supportedKind = () => KINDS.find((kind) => window.MediaRecorder?.isTypeSupported(kind));

export const canRecord = () => Boolean(supportedKind());

/** Resolves to the video and a name for it. */
export async function record(stage, progress, signal) {
  const mimeType = supportedKind();
  await loadPlotly();
  const [{ canvas, draw }, { clock }] = [await composer(stage), stage];
  const [pieces, playhead] = [[], clock.fraction];
  const recorder = new MediaRecorder(canvas.captureStream(FRAMES_A_SECOND), { mimeType, videoBitsPerSecond: 4e6 });
  recorder.ondataavailable = ({ data }) => pieces.push(data);
  const stopped = new Promise((resolve) => (recorder.onstop = resolve));
  clock.pause(0);
  draw();
  recorder.start();
  clock.play();
  try {
    for (let held = 0; held < HOLD_MS; held += clock.playing ? 0 : 1000 / FRAMES_A_SECOND) {
      await pause(1000 / FRAMES_A_SECOND, signal);
      draw();
      progress(clock.fraction);
    }
  } finally {
    recorder.stop();
    clock.pause(playhead);
  }
  await stopped;
  const type = mimeType.split(";")[0];
  return [new Blob(pieces, { type }), `cvdash-playback.${type.split("/")[1]}`];
}
