// The address bar, which always holds a link that restores the page.

const PIN = "pin.";
// The same as in cvdash/scenario/links.py: they say how a page is shown, and are no part of the scenario.
const VIEW_KEYS = ["x", "y", "color", "landscape", "theme", "present", "embed"];
// Safari throws if the address changes more than 100 times in 30 seconds.
const REST_MS = 320;

const pairsIn = (query) => query.split("&").filter(Boolean);
const keyOf = (pair) => pair.split("=")[0];
const given = pairsIn(location.search.slice(1));
const settings = new Map([...new URLSearchParams(location.search)].filter(([key]) => VIEW_KEYS.includes(key)));
let scenario = given.filter((pair) => !VIEW_KEYS.includes(keyOf(pair)) && !pair.startsWith(PIN));
let pinned = given.filter((pair) => pair.startsWith(PIN));
let resting = false;

export const setting = (key) => settings.get(key);
export const scenarioLink = () => scenario.join("&");
export const pinnedLink = () => (pinned.length ? pinned.map((pair) => pair.slice(PIN.length)).join("&") : null);

export const without = (link, path) =>
  pairsIn(link)
    .filter((pair) => keyOf(pair) !== path)
    .join("&");

function query(pairs, keys) {
  const shown = keys.filter((key) => settings.has(key)).map((key) => `${key}=${encodeURIComponent(settings.get(key))}`);
  const text = [...pairs, ...shown.map((pair) => pair.replaceAll("%3A", ":"))].join("&");
  return text && `?${text}`;
}

/** The query that takes a scenario to another page, in the same theme. */
export const queryFor = (link) => query(pairsIn(link), ["theme"]);

export const wholeLink = (omitted = []) =>
  location.origin +
  location.pathname +
  query(
    [...scenario, ...pinned],
    VIEW_KEYS.filter((key) => !omitted.includes(key)),
  );

/** The scenario and its pin go along to every page, so that they are still there on coming back. */
export function pointNavigation() {
  for (const link of document.querySelectorAll(".masthead a")) link.search = query([...scenario, ...pinned], ["theme"]);
}

function write() {
  if (resting || location.href === wholeLink() + location.hash) return;
  history.replaceState(null, "", wholeLink() + location.hash);
  resting = true;
  setTimeout(() => {
    resting = false;
    write();
  }, REST_MS);
}

function changed() {
  pointNavigation();
  write();
}

export function keepScenario(link) {
  scenario = pairsIn(link);
  changed();
}

/** The default scenario has no changes to list, so its version stands for it. */
export function keepPinned(link) {
  pinned = link === null ? [] : pairsIn(link || "version=1").map((pair) => PIN + pair);
  changed();
}

export function keepSetting(key, value) {
  if (value) settings.set(key, value === true ? "1" : value);
  else settings.delete(key);
  changed();
}
