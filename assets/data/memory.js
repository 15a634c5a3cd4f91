// Keeps the user's work in this browser tab, so that a visit to Explore and back loses nothing.

/**
 * Returns what was kept under this name, and keeps what `current` gives when the page is left.
 * @param {string} name
 * @param {() => unknown} current
 * @returns {any}
 */
export function remembered(name, current) {
  const key = `cvdash.data.${name}`;
  addEventListener("pagehide", () => {
    try {
      sessionStorage.removeItem(key);
      sessionStorage.setItem(key, JSON.stringify(current() ?? null));
    } catch {
      // Storage is full or forbidden. The page does without it.
    }
  });
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Keeps the last options that a callback gave it, and reports them as its value on the next visit.
 * @type {Controller}
 */
export function kept({ element, report }) {
  /** @type {unknown} */
  let state = remembered(element.id, () => state);
  if (state) report(state);
  return (options) => void (state = options);
}
