// A pinned run: a ghost behind the live one, with a list of how they differ.

import { button, el, setText } from "../dom.js";
import { keepPinned, pinnedLink } from "../link.js";
import { Live } from "../live.js";
import { counterparts } from "../stage/ghost.js";
import { nameOf, valueInWords } from "../words.js";

function differences(pinned, view) {
  const live = counterparts(pinned, view);
  return Object.entries(pinned.values).flatMap(([pinnedPath, then]) => {
    const path = pinnedPath.replace(/(?<=^candidates\.)\d/, (index) => live[index]);
    const now = view.values[path];
    if (now === undefined || JSON.stringify(then) === JSON.stringify(now)) return [];
    return `${nameOf(path, view)} ${valueInWords(path, then)} → ${valueInWords(path, now)}`;
  });
}

/** The button, and the line that compares the two runs. */
export function pinning(live, stage) {
  const line = el("p", { class: "pinned", role: "status" });
  const toggle = button("Pin", () => pin(pinned ? null : live.view), {
    title: "Keep this run as a ghost, to compare with",
  });
  let pinned = null;

  function compare() {
    toggle.setAttribute("aria-pressed", Boolean(pinned));
    if (!pinned || !live.view) return;
    const changes = differences(pinned, live.view).join("; ");
    setText(
      line,
      `Pinned, drawn faint: ${pinned.sentence[0]}. ${changes ? `Since then: ${changes}.` : "Now change something, to compare."}`,
    );
  }

  function pin(view) {
    pinned = view;
    setText(line, "");
    keepPinned(view ? view.link : null);
    stage.showGhost(view);
    compare();
  }

  if (pinnedLink() !== null) {
    const restored = new Live(pinnedLink());
    restored.onView(pin);
    restored.onRefusal(({ message }) => setText(line, `The link’s pinned run has a problem: ${message}`));
  }
  compare();
  live.onView(compare);
  return { toggle, line };
}
