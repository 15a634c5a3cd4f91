// The Map page: it draws what cvdash/dashboard/maps/controls.py asks for, on the scenario in the sidebar.

import { keepSetting, setting } from "../page/address.js";
import { button, findAll, listen } from "../shared/dom.js";
import { say } from "../shared/words.js";
import { heldFixed } from "../simulation/client.js";
import { adjust } from "../simulation/notice.js";
import { Chances } from "./chances.js";
import { Cursor } from "./cursor.js";
import { Diagram } from "./diagram.js";
import { downloads } from "./downloads.js";
import { keepMap, lastMap, mapAtStart } from "./memory.js";
import { Phases } from "./phases.js";
import { Preview } from "./preview.js";

// While a slider is dragged, new work waits for it to rest.
const REST_MS = 150;

/**
 * A run in which each coordinate of a pair has a path of its own, as it has when it is varied.
 * @param {View} view
 */
export function byCoordinate(view) {
  const entries = Object.entries(view.values).flatMap(([path, value]) =>
    Array.isArray(value) ? value.map((each, k) => [`${path}.${k}`, each]) : [[path, value]],
  );
  return { ...view, values: Object.fromEntries(entries) };
}

/** @type {Controller} */
export function mapPage({ element, simulation, options, report, signal }) {
  const { words } = options;
  const preview = new Preview(options.preview, signal);
  let [plan, asked, waiting, zooms] = [options, "", 0, 0];

  /** @param {number[][] | null} ranges null to go back out. The count makes each report a change. */
  const zoom = (ranges) => report({ zoom: ranges, count: ++zooms });
  const zoomOut = button(say("zoom_out"), () => zoom(null), { class: "quiet small" });

  /** @param {import("../simulation/notice.js").Adjustment} needed */
  const onNeed = (needed) => adjust(simulation, needed);

  const kinds = [Diagram, Phases, Chances].map((Kind) => {
    const map = new Kind(element, { words, signal, onZoom: (...ranges) => zoom(ranges), onNeed });
    const cursor = new Cursor(map, {
      onPoint: (changes, heading) => preview.show(heading, simulation.view?.link ?? "", changes),
      onOpen: () => preview.openInExplore(),
    });
    map.slot.append(
      downloads(map, words, () => ({ link: simulation.view?.link, axes: plan.spans, color: plan.coloring })),
    );
    map.chart.element.hidden = true;
    return { map, cursor };
  });

  /** @param {View} view */
  function keep(view) {
    if (plan.inLink) for (const [key, value] of Object.entries(plan.settings)) keepSetting(key, value);
    // The usual map, which nobody chose, is left to follow the scenario.
    if (Object.keys(plan.settings).some(setting)) keepMap(view, plan);
  }

  /** @param {boolean} moved whether the scenario has changed, and not the plan */
  function refresh(moved) {
    if (!simulation.view) return;
    const [view, { spans, paths, problem, allSystems }] = [byCoordinate(simulation.view), plan];
    // The callback is about to say which map this scenario gets.
    if (plan.structure !== view.structure || (mapAtStart(view) && plan === options)) {
      clearTimeout(waiting);
      for (const { map } of kinds) map.stop();
      asked = "";
      return;
    }
    keep(view);
    const { map, cursor } = kinds[plan.chances ? 2 : spans.length - 1];
    for (const other of kinds) other.map.chart.element.hidden = other.map !== map;
    if (zoomOut.parentNode !== map.tools) map.tools.prepend(zoomOut);
    zoomOut.hidden = !plan.zoomed;
    if (!(map instanceof Diagram)) map.colorBy(plan.coloring);
    const question = heldFixed(view, paths) + spans + problem + allSystems;
    if (!moved && question === asked) return;
    cursor.rest(view.values);
    preview.show(words.own, view.link);
    if (question === asked) return;
    for (const other of kinds) other.map.stop();
    clearTimeout(waiting);
    if (problem) map.refuse(problem);
    else if (moved && asked) waiting = setTimeout(() => map.show(view.link, spans, allSystems), REST_MS);
    else map.show(view.link, spans, allSystems);
    asked = question;
  }

  /** @param {any} changes */
  function follow(changes) {
    plan = { ...plan, ...changes, inLink: plan.inLink || changes.inLink };
    refresh(false);
  }

  for (const idea of findAll(document, "[data-plan]"))
    listen(idea, "click", () => follow(JSON.parse(idea.dataset.plan)), signal);
  simulation.onView(() => refresh(true), signal);
  return follow;
}

/**
 * Tells the callback of the scenario only when it must know: when a path or its name has changed, or when there is a
 * map to restore. See `Report` in cvdash/dashboard/maps/controls.py.
 * @type {Controller}
 */
export function mapScenario({ simulation, options: laidOutFor, report, signal }) {
  /** @type {View | null} The last run that had the paths which the callback knows. */
  let known = null;
  const names = (/** @type {View} */ view) => JSON.stringify([view.structure, view.labels, view.marks.length > 0]);
  function compare() {
    const { view } = simulation;
    if (!view) return;
    const moved = known && known.scenario.dimensions !== view.scenario.dimensions;
    const restored = known ? moved && lastMap(view) : mapAtStart(view);
    const before = restored ? restored.link : (known?.link ?? null);
    if (restored || (known ? names(known) !== names(view) : view.link !== laidOutFor))
      report({ link: view.link, before, restore: restored ? restored.choice : null });
    known = view;
  }
  simulation.onSettle(compare, signal);
  // The first run is asked for before Dash starts, and may have settled already.
  setTimeout(() => known || compare());
}
