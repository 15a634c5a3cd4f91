// @ts-nocheck
// One step of a lesson: read, predict, watch, and read why. The list of lessons needs only its links pointed.

import { Exhibit } from "./exhibit.js";
import { ask } from "./prediction.js";
import { build, pointLinks } from "./prose.js";

const calm = matchMedia("(prefers-reduced-motion: reduce)");

const bringIntoView = (element, block) => element.scrollIntoView({ block, behavior: calm.matches ? "auto" : "smooth" });

function showStep(main) {
  const step = JSON.parse(main.dataset.step);
  const [opening, host, explanation] = ["opening", "exhibit", "explanation"].map((id) => main.querySelector(`#${id}`));
  const stacked = () => getComputedStyle(host).position !== "sticky";
  const exhibit = new Exhibit(host, step.exhibit);
  document.title = `${main.querySelector("h2").textContent} · ${document.title}`;
  opening.append(...build(step.opening));

  function reveal(verdict) {
    explanation.append(...build(step.explanation));
    exhibit.reveal({ play: verdict && !calm.matches });
    main.classList.add("revealed");
    main.querySelector("[rel=next]").classList.add("primary");
    pointLinks();
    if (!verdict) return;
    verdict.focus({ preventScroll: true });
    bringIntoView(stacked() ? verdict : verdict.parentElement, "start");
  }
  if (step.prediction) ask(opening, step.prediction, reveal);
  else reveal(null);

  main.addEventListener("click", ({ target }) => {
    const { link, time } = target.closest(".try")?.dataset ?? {};
    if (link === undefined) return;
    exhibit.open(link, time && Number(time));
    if (stacked()) bringIntoView(exhibit.charts, "start");
  });
}

export function lessonPage() {
  const page = document;
  const main = page.querySelector("[data-step]");
  if (main) showStep(main);
  pointLinks();
}
