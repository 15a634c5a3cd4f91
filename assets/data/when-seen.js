// Tells a callback when to draw a chart. Plotly freezes a slow phone, so there it waits until the chart is in view.

import { touchScreen } from "../shared/plotly.js";

/** @type {Controller} */
export function whenSeen({ element, report, signal }) {
  const byTouch = touchScreen.matches;
  // Elsewhere the chart is drawn at once, so that it is there to be printed.
  if (!byTouch) return report({ byTouch });
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    report({ byTouch });
  });
  watcher.observe(element);
  signal.addEventListener("abort", () => watcher.disconnect());
}
