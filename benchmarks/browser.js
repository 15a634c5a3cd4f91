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

    /** Since the navigation began: when the run's picture and its sentence have been painted. */
    async firstPicture() {
      const drawn = () => find(".stage")?.dataset.link !== undefined && find(".electorate canvas + canvas").style.width;
      while (!drawn()) await frame();
      await painted();
      return performance.now();
    },

    /** Moves a slider until a time since the navigation began. A frozen page counts, even between two changes. */
    async slowestRepaint(path, from, to) {
      await sleep(from - performance.now());
      let [slowest, due] = [0, from];
      for (let step = 0; performance.now() < to || !step; step++) {
        const shown = until(find(".stage"), "data-link", () => true);
        slide(find(`[data-path="${path}"] input[type=range]`), 0.3 + 0.01 * step);
        await shown.then(painted);
        slowest = Math.max(slowest, performance.now() - due);
        due = performance.now() + 200;
        await sleep(200);
      }
      return slowest;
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
