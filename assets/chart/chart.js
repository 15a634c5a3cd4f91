// @ts-nocheck
// A chart. The data is painted on two canvases, one for what stands still and one for what moves. Above them are plain
// axes at first; Plotly takes those over when it is there and the chart is at rest, and brings hover and zoom.

import { button, el, listen, setAttribute, setText, showTable } from "../shared/dom.js";
import { hasPlotly, loadPlotly, touchScreen } from "../shared/plotly.js";
import { onTheme, themed } from "../shared/theme.js";
import { say } from "../shared/words.js";
import { plainAxes, withTicks } from "./axes.js";
import { withLabelsApart } from "./labels.js";
import { forPlotly, frameOf, imagesForPlotly, paint } from "./painter.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: false };
// Plotly needs longer to redraw an axis than a drag can spare.
const REST_MS = 250;

export class Chart {
  /** Where values fall on the screen; null until the chart has both a figure and a size. */
  frame = null;
  moving = [];
  /** Traces with no data, for the legend of an exported image, which has no page around it to explain it. */
  key = [];
  /** Whose data it shows, for the foot of an exported image or video. */
  credit = "";
  /** Boxes, in pixels, that `spreadLabels` keeps clear. */
  obstacles = [];
  #figure = null;
  #zoom = null;
  #size = { width: 0, height: 0 };
  /** The layout on view, as text. */
  #axes = "";
  /** What Plotly last drew: the layout as text, and the figure if it was given the lines to hover over. */
  #plotted = null;
  #resting = 0;

  /**
   * `rows` gives the chart as a table. `onZoom` takes over zooming, and gets the new ranges.
   * `onFrame` is told when the axes move. `hover: false` leaves the pointer to the caller.
   * A `square` chart widens its margins until the plot is as wide as it is tall.
   * With `spreadLabels`, labels that would overlap are moved apart, or left out.
   * Aborting `signal` frees what the chart holds.
   */
  constructor(host, { title, name = "", note = "", rows, hover = true, signal, ...more }) {
    const { onZoom, onFrame, square, spreadLabels } = more;
    Object.assign(this, { onZoom, onFrame, hover, square, spreadLabels, signal });
    this.heading = el("h2", {}, title);
    this.note = el("span", { class: "note" }, note);
    this.layers = [el("canvas"), el("canvas")];
    this.plain = el("div", { class: "plain-axes", "aria-hidden": "true" });
    this.plot = el("div", { class: "axes", "aria-hidden": "true" });
    const picture = { class: "picture", role: "img", "aria-label": title };
    this.picture = el("div", picture, this.layers, this.plot, this.plain);
    this.area = el("div", { class: "plot-area" }, this.picture);
    this.unzoom = button(say("zoom_out"), () => this.#setZoom(null), { class: "quiet small", hidden: true });
    const showRows = () => this.#figure && showTable(this.title, rows());
    const named = { class: "quiet small", "aria-label": say("table_of", { title }) };
    this.asTable = rows && button(say("table"), showRows, named);
    this.caption = el("figcaption", {}, this.heading, this.note, this.unzoom, this.asTable);
    this.element = el("figure", { class: `chart card ${name}` }, this.caption, this.area);
    host.append(this.element);

    // A finger that scrolls past must not fetch Plotly; only a tap does.
    listen(this.picture, "pointermove", (event) => event.pointerType !== "touch" && this.#pointedAt(event));
    listen(this.picture, "click", (event) => hover && !hasPlotly() && this.#pointedAt(event));
    listen(this.picture, "pointerdown", (event) => hasPlotly() && this.#pointedAt(event));
    listen(this.picture, "dblclick", () => this.#setZoom(null));
    const sizes = new ResizeObserver(([{ contentRect }]) => {
      // On paper the picture is scaled as it is.
      if (matchMedia("print").matches) return;
      this.#resize(contentRect);
    });
    sizes.observe(this.area);
    onTheme(() => this.#draw(), signal);
    signal?.addEventListener("abort", () => {
      sizes.disconnect();
      if (this.#plotted) Plotly.purge(this.plot);
    });
    // If it cannot be fetched, the plain axes stay, and the next pointer tries again.
    if (!touchScreen.matches) loadPlotly().then(() => this.#handOver(), ignore);
  }

  get title() {
    return this.heading.textContent;
  }

  set title(text) {
    setText(this.heading, text);
  }

  /** Gives the chart another title for good, and its table's button with it. */
  rename(title) {
    this.title = title;
    if (this.asTable) setAttribute(this.asTable, "aria-label", say("table_of", { title }));
  }

  /** What a screen reader says in place of the picture. */
  describe(text) {
    setAttribute(this.picture, "aria-label", text);
  }

  /** Both axes of the layout need a `range`. */
  show(figure) {
    // A zoom into one stretch of time or opinion means nothing on another axis.
    const sameAxis = String(figure.layout.xaxis.range) === String(this.#figure?.layout.xaxis.range);
    this.#figure = figure;
    this.#setZoom(sameAxis ? this.#zoom : null);
  }

  move(traces) {
    this.moving = traces;
    this.#paint(1, traces);
  }

  /** The chart as it is shown, or as it would be at another `size`, for Plotly to draw whole. */
  snapshot({ moving = true, size = null } = {}) {
    if (size) {
      // Ticks and labels are placed by the pixel, so the chart takes that size, and is back before it can be seen.
      const shown = this.#size;
      this.#resize(size);
      try {
        return this.snapshot({ moving });
      } finally {
        this.#resize(shown);
      }
    }
    const { data, layout } = this.#bare();
    const traces = [this.#figure.data, moving ? this.moving : []].flatMap((layer) => this.asPainted(layer));
    return { data: [...data, ...forPlotly(traces)], layout: { ...layout, images: imagesForPlotly(traces) } };
  }

  /** A layer's traces, with their labels where the chart puts them. */
  asPainted(traces) {
    return this.spreadLabels && this.frame ? withLabelsApart(this.frame, traces, this.obstacles) : traces;
  }

  /** The chart with no data. Plotly draws only the axes that some trace uses. */
  #bare() {
    const layout = this.#layout();
    return { data: layout.yaxis2 ? ["y", "y2"].map((yaxis) => ({ x: [], y: [], yaxis })) : [], layout };
  }

  #layout() {
    const layout = themed(this.#figure.layout);
    for (const axis in this.#zoom) layout[axis].range = [...this.#zoom[axis]];
    if (this.square) layout.margin = squareMargins(layout.margin, this.#size);
    // On a touch screen a drag must scroll the page.
    const dragmode = touchScreen.matches ? false : "zoom";
    return withTicks({ hovermode: "x unified", ...layout, ...this.#size, dragmode });
  }

  #resize({ width, height }) {
    this.#size = { width: Math.floor(width), height: Math.floor(height) };
    this.#draw();
  }

  #draw() {
    if (!this.#figure || !this.#size.width || !this.#size.height) return;
    const layout = this.#layout();
    const axes = JSON.stringify(layout);
    if (axes !== this.#axes) {
      this.#axes = axes;
      this.frame = frameOf(layout, layout.width, layout.height);
      this.plain.replaceChildren(plainAxes(layout, this.frame));
      this.area.style.setProperty("--shape", `${layout.width} / ${layout.height}`);
      this.picture.classList.remove("plotted");
      this.onFrame?.();
    }
    this.#paint(0, this.#figure.data);
    this.#paint(1, this.moving);
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.#handOver(), this.#plotted ? REST_MS : 0);
  }

  #paint(layer, traces) {
    if (!this.frame) return;
    const [canvas, { width, height }] = [this.layers[layer], this.#size];
    const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (canvas.width !== pixels.width || canvas.height !== pixels.height) {
      Object.assign(canvas, pixels);
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    }
    const context = canvas.getContext("2d");
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    paint(context, this.frame, this.asPainted(traces));
  }

  /** Plotly gets unseen copies of the lines only once a pointer comes, so they never slow a slider. */
  #handOver({ withLines = false } = {}) {
    if (!hasPlotly() || !this.frame || !this.#size.width || this.signal?.aborted) return;
    const was = this.#plotted;
    const hasStaleLines = was?.figure && was.figure !== this.#figure;
    if (was?.axes !== this.#axes || hasStaleLines || (withLines && !was.figure)) {
      const { data, layout } = this.#bare();
      const named = withLines ? this.#figure.data.filter((trace) => trace.name && trace.type !== "heatmap") : [];
      this.#plotted = { axes: this.#axes, figure: withLines ? this.#figure : null };
      Plotly.react(this.plot, [...data, ...forPlotly(named)], layout, CONFIG);
      if (!was) this.plot.on("plotly_relayout", () => this.#zoomed());
    }
    this.picture.classList.add("plotted");
  }

  async #pointedAt({ clientX, clientY }) {
    const late = !hasPlotly();
    if (late) await loadPlotly().catch(ignore);
    this.#handOver({ withLines: this.hover });
    // Plotly was not there to see the pointer come.
    const surface = late && this.hover && this.plot.querySelector(".nsewdrag");
    if (surface) surface.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY, bubbles: true }));
  }

  #zoomed() {
    const [xaxis, yaxis] = [this.plot.layout.xaxis.range, this.plot.layout.yaxis.range];
    if (String([xaxis, yaxis]) === String([this.frame.x.range, this.frame.y.range])) return;
    // Plotly has moved its axes by itself, so neither record of what is drawn holds.
    this.#axes = this.#plotted.axes = "";
    if (this.onZoom) this.onZoom([...xaxis], [...yaxis]);
    this.#setZoom(this.onZoom ? null : { xaxis: [...xaxis], yaxis: [...yaxis] });
  }

  #setZoom(zoom) {
    this.#zoom = zoom;
    this.unzoom.hidden = !zoom;
    this.#draw();
  }
}

function squareMargins({ l, r, t, b }, { width, height }) {
  const spare = width - l - r - (height - t - b);
  const [half, rest] = [Math.floor(Math.abs(spare) / 2), Math.ceil(Math.abs(spare) / 2)];
  return spare > 0 ? { l: l + half, r: r + rest, t, b } : { l, r, t: t + half, b: b + rest };
}

function ignore() {}
