// Lists that grow and shrink: candidates, camps and media outlets.

import { button, el, iconButton } from "../dom.js";
import { fieldAt, ownerOf } from "../words.js";

const PLACE_FIELDS = { candidates: "start", media: "position", "electorate.camps": "center" };
// Where newcomers stand: the first of these that is free.
const PLACES = [0, 0.5, -0.5, 1, -1, 0.25, -0.25, 0.75, -0.75];

const listIn = (scenario, list) => list.split(".").reduce((holder, key) => holder[key], scenario) ?? [];

/** One element for each entry, from `build(path, index, signal)`; built afresh when the length changes. */
export function entries(live, list, build) {
  const host = el("div", { class: "entries" });
  let built = new AbortController();
  live.onView(({ values }) => {
    const length = values[list] ?? 0;
    if (length === host.children.length) return;
    const hadFocus = host.contains(document.activeElement);
    built.abort();
    built = new AbortController();
    host.replaceChildren(...Array.from({ length }, (_, index) => build(`${list}.${index}`, index, built.signal)));
    if (hadFocus) document.querySelector(`[data-adds="${list}"]`).focus();
  });
  return host;
}

export function addButton(live, list, label) {
  const field = PLACE_FIELDS[list];
  function add(scenario) {
    const present = listIn(scenario, list);
    const place = PLACES.find((free) => present.every((entry) => Math.abs(entry[field] - free) > 0.1)) ?? 0;
    // The server names by place, which past three would hand out letters in no order.
    const letter = [..."DEFGHABC"].find((free) => present.every(({ name }) => name !== free));
    return [...present, { [field]: place, ...(list === "candidates" && present.length >= 3 && { name: letter }) }];
  }
  const element = button(`+ ${label}`, () => live.view && live.edit(list, add), {
    class: "quiet small",
    "data-adds": list,
  });
  live.onView(({ values }) => (element.disabled = values[list] >= fieldAt(list).most));
  return element;
}

export function removeButton(live, path, signal) {
  const [, list, index] = path.match(/(.*)\.(\d+)$/);
  const element = iconButton("close", "Remove", () => {
    // A second click before the answer would remove whoever moves up into this place.
    if (!live.awaits(list)) live.edit(list, (scenario) => listIn(scenario, list).toSpliced(index, 1));
  });
  live.onView((view) => {
    element.setAttribute("aria-label", `Remove ${ownerOf(`${path}.`, view)}`);
    element.disabled = view.values[list] <= fieldAt(list).fewest;
  }, signal);
  return element;
}
