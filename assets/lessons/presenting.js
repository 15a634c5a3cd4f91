// Presenter mode goes on from step to step. A browser leaves the full screen when it loads a page, so there the next
// step is put into this page instead, by `turn` in cvdash/dashboard/lessons/step.py. So is a step that is asked again.

import { setting } from "../page/address.js";
import { find, listen } from "../shared/dom.js";

/** The event by which a step asks to begin again. */
export const ASK_AGAIN = "cvdash-ask-again";

/** @type {Controller} */
export function keepPresenting({ options: { steps }, report, signal }) {
  let [shown, visit] = [location.pathname, 0];
  const turn = () => report({ rest: shown.slice(steps.length), visit: ++visit });
  let again = false;
  const afterHeading = document.title.slice(find(document, "main h2").textContent.length);

  /** @param {MouseEvent & {target: any}} event */
  function follow(event) {
    const link = event.target.closest(".pager a, .trail nav a");
    if (!link || !setting("present")) return;
    if (!link.search.includes("present=")) link.search += `${link.search ? "&" : ""}present=1`;
    if (!document.fullscreenElement || !link.pathname.startsWith(steps)) return;
    event.preventDefault();
    if (link.pathname === shown) return;
    history.pushState(null, "", link.href);
    shown = link.pathname;
    turn();
  }

  const turned = new MutationObserver(() => {
    document.title = find(document, "main h2").textContent + afterHeading;
    scrollTo(0, 0);
    // What had the focus is gone.
    if (again) find(document, ".prediction")?.focus();
    again = false;
  });
  turned.observe(find(document, "#lesson-step"), { childList: true });
  listen(signal, "abort", () => turned.disconnect());
  listen(find(document, "main"), "click", follow, signal);
  function askAgain() {
    again = true;
    turn();
  }
  listen(find(document, "main"), ASK_AGAIN, askAgain, signal);
  listen(window, "popstate", () => location.pathname === shown || location.reload(), signal);
}
