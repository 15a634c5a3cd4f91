// The half of browser.py that runs in the page.

(() => {
  const find = (selector) => document.querySelector(selector);
  const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const frame = () => new Promise(requestAnimationFrame);
  /** A task queued from a frame's callback runs once that frame has been painted. */
  const painted = () => frame().then(() => sleep(0));

  function until(target, attribute, reached) {
    return new Promise((resolve) => {
      const watcher = new MutationObserver(() => {
        if (!reached(target.getAttribute(attribute))) return;
        watcher.disconnect();
        resolve();
      });
      watcher.observe(target, { attributeFilter: [attribute] });
    });
  }

  function slide(slider, value) {
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  }

  async function framesASecond(milliseconds, each) {
    const start = await frame();
    let [now, frames] = [start, 0];
    for (; now - start < milliseconds; now = await frame(), frames++) await each?.(frames);
    return (1000 * frames) / (now - start);
  }

  async function playing(measure) {
    find('[aria-label="Back to the start"]').click();
    find(".play").click();
    const result = await measure();
    find(".play").click();
    return result;
  }

  window.probes = {
    async repaints(path, values) {
      const times = [];
      for (const value of values) {
        const start = performance.now();
        const shown = until(find(".stage"), "data-link", () => true);
        slide(find(`[data-path="${path}"] input[type=range]`), value);
        await shown.then(painted);
        times.push(performance.now() - start);
        await sleep(50 + 20 * Math.random());
      }
      return times;
    },

    async drag(selector, from, to, milliseconds) {
      const links = new Set();
      const start = await frame();
      for (let now = start; now - start < milliseconds; now = await frame()) {
        slide(find(selector), from + ((to - from) * (now - start)) / milliseconds);
        links.add(find(".stage").dataset.link);
      }
      slide(find(selector), to);
      await sleep(1000);
      return {
        repaints: links.size - 1,
        last: Number(new URLSearchParams(find(".stage").dataset.link).get("loyalty")),
      };
    },

    playback: () => playing(() => framesASecond(6000)),

    /** Apart from `playback`, since reading a canvas back slows it. */
    async blankFrames() {
      let blank = 0;
      function look() {
        for (const canvas of document.querySelectorAll(".electorate canvas + canvas, .paths canvas, .shares canvas")) {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          blank += !data.some((value) => value > 0);
        }
      }
      await playing(() => framesASecond(3000, look));
      return blank;
    },

    async plotlyAlone() {
      const { fetchPacked } = await import(find("script[type=module]").src.replace("main", "live"));
      const plots = [...document.querySelectorAll(".picture")].map((picture) => {
        picture.replaceChildren(Object.assign(document.createElement("div"), { style: "width: 100%; height: 100%" }));
        return picture.firstChild;
      });
      const density = (view, at) => [{ x: view.grid, y: view.heights.at(at), fill: "tozeroy" }];
      const repaints = [];
      let view;
      for (let step = 0; step < 20; step++) {
        const start = performance.now();
        view = await fetchPacked("/ui/view", { link: `loyalty=${0.705 + step / 100}` });
        const figures = [{ data: density(view, -1), layout: view.electorate }, view.pathsFigure, view.sharesFigure];
        await Promise.all(figures.map((figure, k) => Plotly.react(plots[k], figure))).then(painted);
        repaints.push(performance.now() - start);
      }
      const playback = await framesASecond(3000, (at) => {
        const shapes = [{ type: "line", x0: view.time[at], x1: view.time[at], y0: 0, y1: 1, yref: "paper" }];
        const moved = plots.slice(1).map((plot) => Plotly.relayout(plot, { shapes }));
        return Promise.all([Plotly.react(plots[0], density(view, at), view.electorate), ...moved]);
      });
      return { repaints, playback };
    },

    async map(idea) {
      const start = performance.now();
      const reached = (state) =>
        until(document.querySelectorAll(".outcomes")[1], "data-state", (now) => now === state)
          .then(painted)
          .then(() => performance.now() - start);
      const [filling, done] = [reached("filling"), reached("done")];
      [...document.querySelectorAll("button")].find((button) => button.textContent === idea).click();
      return { filling: await filling, done: await done };
    },
  };
})();
