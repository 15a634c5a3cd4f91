// Opening the scenario that the address bar names, and keeping the address in step with it.

import { setText } from "./dom.js";
import { keepScenario, scenarioLink, without } from "./link.js";
import { Live } from "./live.js";

const MOST_FAULTS = 4;

/** Of a bad link, all that can be used is kept, and `notice` says what was not. */
export function liveFromAddress(notice) {
  const live = new Live(scenarioLink());
  let [complaints, mending] = [[], false];
  live.onRefusal(({ link, field, message }) => {
    if (link === undefined) return;
    const rest = without(link, field);
    complaints.push(message);
    const shown = rest && rest !== link ? "The rest of the link is shown." : "The default scenario is shown.";
    setText(notice, live.view ? message : `This link has a problem: ${complaints.join(" ")} ${shown}`);
    mending = !live.view && link !== "";
    if (mending) live.open(rest === link || complaints.length > MOST_FAULTS ? "" : rest);
  });
  live.onView((view) => {
    // The bad link stays in the address bar, to be corrected, until something is changed.
    if (!mending) {
      setText(notice, "");
      keepScenario(view.link);
    }
    [complaints, mending] = [[], false];
  });
  return live;
}
