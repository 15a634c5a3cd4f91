// Saving the run as data, code, pictures or video, and opening a saved scenario.

import { button, dialog, download, el, setText } from "../dom.js";
import { imageOf } from "../image.js";
import { post, postForJson } from "../net.js";
import { record } from "./video.js";

const CHARTS = {
  electorate: "The electorate",
  votes: "Votes now",
  paths: "Positions over time",
  shares: "Shares over time",
};

async function saveFile(link, format, density = false) {
  const read = async (response) => [await response.blob(), response.headers.get("Content-Disposition")];
  const [blob, disposition] = await post("/ui/export", { link, format, density }, { read });
  const name = disposition.match(/filename="?([^";]+)/)[1];
  download(blob, density ? name.replace("run", "density") : name);
}

function showExports(live, stage) {
  const [status, problem] = [el("p", { class: "help", role: "status" }), el("p", { class: "problem", role: "alert" })];
  const closed = new AbortController();

  async function attempt(work) {
    setText(problem, "");
    try {
      await work();
    } catch (error) {
      setText(problem, error.message);
    }
    setText(status, "");
  }

  const row = (title, ...buttons) =>
    el("div", { class: "export-row", role: "group", "aria-label": title }, el("span", {}, title), buttons);
  const file = (label, ...how) => button(label, () => attempt(() => saveFile(live.view.link, ...how)));
  const image = (name, format) =>
    button(format.toUpperCase(), () =>
      attempt(async () => download(await imageOf(stage.parts[name].chart, format), `cvdash-${name}.${format}`)),
    );
  const video = button("Video", async () => {
    video.disabled = true;
    const progress = (fraction) => setText(status, `Recording… ${10 * Math.floor(10 * fraction)}%`);
    await attempt(async () => download(...(await record(stage, live.view, progress, closed.signal))));
    video.disabled = false;
  });
  const picker = el("input", { type: "file", accept: ".json,.toml", hidden: true });
  picker.addEventListener("change", () =>
    attempt(async () => {
      const [chosen] = picker.files;
      picker.value = "";
      live.open((await postForJson("/ui/open", chosen)).link);
      box.close();
    }),
  );

  const charts = Object.keys(CHARTS).filter(
    (name) => live.view.scenario.candidates.length || ["electorate", "paths"].includes(name),
  );
  const box = dialog(
    "Export",
    el("h3", {}, "Charts, as they are shown"),
    ...charts.map((name) => row(CHARTS[name], image(name, "png"), image(name, "svg"))),
    el("h3", {}, "The playback"),
    row("For slides", video),
    row("A page that plays with no server", file("HTML", "html")),
    el("h3", {}, "Data and code"),
    row("Positions and shares", file("CSV", "csv"), file("JSON", "json")),
    row("The voters’ density", file("CSV", "csv", true), file("JSON", "json", true)),
    row("Code that reproduces the run", file("Python", "python")),
    row(
      "The scenario",
      file("Save", "scenario"),
      button("Open…", () => picker.click()),
      picker,
    ),
    status,
    problem,
  );
  box.addEventListener("close", () => closed.abort());
}

export const exportButton = (live, stage) =>
  button("Export", () => live.view && showExports(live, stage), { class: "quiet" });
