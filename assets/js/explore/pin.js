// A pinned run: a ghost behind the live one, with a list of how they differ.

import { button, el, setText } from "../dom.js";
import { keepPinned, pinnedLink } from "../link.js";
import { Live } from "../live.js";
import { nameOf, valueInWords } from "../words.js";

function differences(pinned, view) {
  const shared = Object.keys(view.values).filter((path) => path in pinned.values);
  return shared
    .filter((path) => JSON.stringify(pinned.values[path]) !== JSON.stringify(view.values[path]))
    .map(
      (path) =>
        `${nameOf(path, view)} ${valueInWords(path, pinned.values[path])} → ${valueInWords(path, view.values[path])}`,
    );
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
