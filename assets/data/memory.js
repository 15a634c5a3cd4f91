// Keeps a drawing, pasted answers or a fit in this browser tab, so that a visit to Explore and back loses nothing.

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
