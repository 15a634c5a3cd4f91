// The address bar, which always holds a link that restores the page.

import { ELECTION, PIN, VIEW_KEYS } from "../shared/declared.js";
import { find, findAll, listen, setText } from "../shared/dom.js";
import { postForJson } from "../shared/net.js";

// Safari throws if the address changes more than 100 times in 30 seconds.
const REST_MS = 320;
/** The default scenario has no changes to list, so its version stands for it. */
export const DEFAULT_LINK = "version=1";

/** These say how the reader looks at a scenario, so Back leaves them as they are, as it does the pin. */
const KEPT_ON_BACK = ["theme", "present", "embed", "landscape", "count", "compare", "polls"];

/** @param {string} query */
const pairsIn = (query) => query.split("&").filter(Boolean);
/** @param {string} key */
const isSetting = (key) => VIEW_KEYS.includes(key) || key.startsWith(ELECTION);

function read() {
  const given = pairsIn(location.search.slice(1));
  return {
    scenario: given.filter((pair) => !isSetting(pair.split("=")[0]) && !pair.startsWith(PIN)),
    pinned: given.filter((pair) => pair.startsWith(PIN)),
    settings: new Map([...new URLSearchParams(location.search)].filter(([key]) => isSetting(key))),
  };
}

let { scenario, pinned, settings } = read();
let resting = false;
const events = new EventTarget();

/** @param {string} key */
export const setting = (key) => settings.get(key);
export const pinnedLink = () => (pinned.length ? pinned.map((pair) => pair.slice(PIN.length)).join("&") : null);

/**
 * @param {string[]} pairs
 * @param {string[]} keys the settings to add
 */
function query(pairs, keys) {
  const shown = keys
    .filter((key) => settings.has(key))
    .map((key) => `${key}=${encodeURIComponent(setting(key) ?? "")}`);
  const text = [...pairs, ...shown.map((pair) => pair.replaceAll("%3A", ":"))].join("&");
  return text && `?${text}`;
}

/**
 * The query that takes a scenario to another page, in the same theme. A variant of the user's own keeps their pin.
 * @param {string} link
 */
export const queryFor = (link) => query([...pairsIn(link), ...(find(document, ".workbench") ? pinned : [])], ["theme"]);

/**
 * @param {string[]} omitted settings to leave out
 * @param {string[]} ifDefault what stands for the default scenario, which has no changes to list
 */
export function wholeLink(omitted = [], ifDefault = []) {
  const keys = [...new Set([...VIEW_KEYS, ...settings.keys()])].filter((key) => !omitted.includes(key));
  return location.origin + location.pathname + query([...(scenario.length ? scenario : ifDefault), ...pinned], keys);
}

/** The scenario and its pin go along to every page, so that they are still there on coming back. */
function pointLinks() {
  for (const link of findAll(document, ".masthead :is(h1, nav) a"))
    link.search = query([...scenario, ...pinned], ["compare", "title", "respondents", "theme"]);
  for (const link of findAll(document, "main a[data-link]")) link.search = queryFor(link.dataset.link);
}

function write() {
  if (resting || location.href === wholeLink() + location.hash) return;
  history.replaceState(history.state, "", wholeLink() + location.hash);
  resting = true;
  setTimeout(() => {
    resting = false;
    write();
  }, REST_MS);
}

function changed() {
  pointLinks();
  write();
}

/** Call it just before a whole new scenario is opened, so that Back returns to the present one. */
export function rememberForBack() {
  const here = wholeLink() + location.hash;
  history.replaceState(null, "", here);
  history.pushState(null, "", here);
}

/**
 * For a page whose scenario is usually not in its address.
 * @param {string | null} link null to leave it out
 */
export function keepScenario(link) {
  scenario = link === null ? [] : pairsIn(link || DEFAULT_LINK);
  changed();
}

/** @param {string | null} link */
export function keepPinned(link) {
  pinned = link === null ? [] : pairsIn(link || DEFAULT_LINK).map((pair) => PIN + pair);
  changed();
  events.dispatchEvent(new Event("pinned"));
}

/** @type {(listener: () => void, signal: AbortSignal) => void} Calls back after each `keepPinned`. */
export const onPinned = (listener, signal) => listen(events, "pinned", listener, signal);

/** @type {(listener: () => void, signal: AbortSignal) => void} Calls back when Back or Forward has changed the settings. */
export const onBack = (listener, signal) => listen(events, "back", listener, signal);

/**
 * @param {string} key
 * @param {string | boolean | null | undefined} value anything empty removes the key
 */
export function keepSetting(key, value) {
  const text = value === true ? "1" : value || undefined;
  if (text === settings.get(key)) return;
  if (text) settings.set(key, text);
  else settings.delete(key);
  changed();
}

/**
 * Links that a callback adds later get the theme just before they are used.
 * @type {Controller}
 */
export function navigation({ signal }) {
  pointLinks();
  for (const name of ["pointerdown", "focusin"]) listen(document, name, pointLinks, signal);
}

/**
 * Keeps the address in step with a simulation. Of a bad link all that can be used is shown, with a notice.
 * @type {Controller}
 */
export function followAddress({ simulation, options, signal }) {
  const notice = find(document, `#${options.notice}`);
  let mending = false;
  let wantedTime = parseFloat(setting("t") ?? "");

  /** The link holds a playhead that is paused before the end. */
  function keepTime() {
    const { view, clock, duration } = simulation;
    if (!view || !options.playhead) return;
    const time = String(Number((clock.fraction * duration).toPrecision(6)));
    keepSetting("t", !clock.playing && clock.fraction < 1 && time);
  }

  /** A pinned run that is still on its way may lengthen the playback, so the link's time is sought again then. */
  function seekWantedTime() {
    const { view, clock, duration, extras } = simulation;
    const time = wantedTime;
    if (!view || !options.playhead || !(time >= 0)) return keepTime();
    clock.pause(time / duration || 0);
    wantedTime = pinned.length && !extras.ghost ? time : NaN;
  }

  function goBack() {
    const kept = [...settings].filter(([key]) => KEPT_ON_BACK.includes(key));
    ({ scenario, settings } = read());
    settings = new Map([...[...settings].filter(([key]) => !KEPT_ON_BACK.includes(key)), ...kept]);
    wantedTime = parseFloat(setting("t") ?? "");
    simulation.replace({ link: scenario.join("&") });
    events.dispatchEvent(new Event("back"));
  }

  simulation.onRefusal(async ({ link, shown: message }) => {
    if (link === undefined) return;
    if (simulation.view || mending) return setText(notice, message);
    mending = true;
    const mended = await postForJson("/ui/repair_link", { link }).catch(() => ({ link: "", notice: message }));
    setText(notice, mended.notice);
    simulation.open(mended.link);
  }, signal);
  simulation.onView((view) => {
    // The bad link stays in the address bar, to be corrected, until something is changed.
    if (!mending) {
      setText(notice, "");
      // A shared link to the default scenario stays one, or a reload would greet a newcomer.
      if (view.link || String(scenario) !== DEFAULT_LINK) scenario = pairsIn(view.link);
      changed();
    }
    mending = false;
    seekWantedTime();
  }, signal);
  simulation.onExtras(seekWantedTime, signal);
  simulation.clock.onChange(() => {
    if (simulation.view) wantedTime = NaN;
    keepTime();
  }, signal);
  listen(window, "popstate", goBack, signal);
}

/** @type {Controller} */
export function embedLink({ element, simulation, signal }) {
  simulation.onView(() => (find(element, "a").href = wholeLink(["embed"])), signal);
}
