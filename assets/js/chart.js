// A chart. Plotly owns the axes, hover, zoom and export; the data is painted on two canvases beneath it,
// one for what stands still and one for what moves.

import { button, dialog, el, setText, table } from "./dom.js";
import { forPlotly, frameOf, paint } from "./painter.js";
import { onTheme, themed } from "./theme.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: false };
const touch = matchMedia("(pointer: coarse)");

export class Chart {
  /** Where values fall on the screen; null until the chart has both a figure and a size. */
  frame = null;
  moving = [];
  /** Traces with no data, for the legend of an exported image, which has no page around it to explain it. */
  key = [];
  #figure = null;
  #axes = "";
  #zoom = null;
  #hoverable = false;
  #size = { width: 0, height: 0 };

  /**
   * `rows` gives the chart as a table. `onZoom` takes over zooming, and gets the new ranges.
   * `onFrame` is told when the axes move. `hover: false` leaves the pointer to the caller.
   */
  constructor(host, { title, name = "", note = "", rows, onZoom, onFrame, hover = true }) {
    Object.assign(this, { onZoom, onFrame });
    this.heading = el("h2", {}, title);
    this.note = el("span", { class: "note" }, note);
    this.layers = [el("canvas"), el("canvas")];
    this.plot = el("div", { class: "axes", "aria-hidden": "true" });
    this.picture = el("div", { class: "picture", role: "img", "aria-label": title }, this.layers, this.plot);
    this.area = el("div", { class: "plot-area" }, this.picture);
    this.unzoom = button("Zoom out", () => this.#setZoom(null), { class: "quiet small", hidden: true });
    const showRows = () => this.#figure && dialog(this.title, table(rows()));
    const asTable = rows && button("Table", showRows, { class: "quiet small", "aria-label": `Table: ${title}` });
    this.caption = el("figcaption", {}, this.heading, this.note, this.unzoom, asTable);
    this.element = el("figure", { class: `chart card ${name}` }, this.caption, this.area);
    host.append(this.element);

    if (hover) this.picture.addEventListener("pointermove", () => this.#allowHover());
    this.picture.addEventListener("dblclick", () => this.#setZoom(null));
    new ResizeObserver(([{ contentRect }]) => {
      this.#size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.#draw();
    }).observe(this.area);
    onTheme(() => this.#draw());
  }

  get title() {
    return this.heading.textContent;
  }

  set title(text) {
    setText(this.heading, text);
  }

  /** What a screen reader says in place of the picture. */
  describe(text) {
    this.picture.setAttribute("aria-label", text);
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

  /** The chart as it is shown, for Plotly to draw whole. */
  snapshot({ moving = true } = {}) {
    const { data, layout } = this.#bare();
    return { data: [...data, ...forPlotly([...this.#figure.data, ...(moving ? this.moving : [])])], layout };
  }

  /** The chart with no data. Plotly draws only the axes that some trace uses. */
  #bare() {
    const layout = this.#layout();
    return {
      data: layout.yaxis2
        ? [
            { x: [], y: [] },
            { x: [], y: [], yaxis: "y2" },
          ]
        : [],
      layout,
    };
  }

  #layout() {
    const layout = themed(this.#figure.layout);
    for (const axis in this.#zoom) layout[axis].range = [...this.#zoom[axis]];
    // On a touch screen a drag must scroll the page.
    return { hovermode: "x unified", ...layout, ...this.#size, dragmode: touch.matches ? false : "zoom" };
  }

  #draw() {
    if (!this.#figure || !this.#size.width || !this.#size.height) return;
    const { data, layout } = this.#bare();
    const axes = JSON.stringify(layout);
    if (axes !== this.#axes || this.#hoverable) {
      const first = !this.#axes;
      this.#axes = axes;
      this.#hoverable = false;
      this.frame = frameOf(layout, layout.width, layout.height);
      Plotly.react(this.plot, data, layout, CONFIG);
      if (first) this.plot.on("plotly_relayout", () => this.#zoomed());
      this.onFrame?.();
    }
    this.#paint(0, this.#figure.data);
    this.#paint(1, this.moving);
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
    paint(context, this.frame, traces);
  }

  /** Plotly gets unseen copies of the lines only once a pointer comes, so they never slow a slider. */
  #allowHover() {
    if (this.#hoverable || !this.frame) return;
    const named = this.#figure.data.filter((trace) => trace.name && trace.type !== "heatmap");
    if (!named.length) return;
    this.#hoverable = true;
    const { data, layout } = this.#bare();
    Plotly.react(this.plot, [...data, ...forPlotly(named)], layout, CONFIG);
  }

  #zoomed() {
    const [xaxis, yaxis] = [this.plot.layout.xaxis.range, this.plot.layout.yaxis.range];
    if (String([xaxis, yaxis]) === String([this.frame.x.range, this.frame.y.range])) return;
    this.#axes = "moved";
    if (this.onZoom) this.onZoom([...xaxis], [...yaxis]);
    this.#setZoom(this.onZoom ? null : { xaxis: [...xaxis], yaxis: [...yaxis] });
  }

  #setZoom(zoom) {
    this.#zoom = zoom;
    this.unzoom.hidden = !zoom;
    this.#draw();
  }
}
