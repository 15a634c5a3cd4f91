// Keeps the user's work in this browser tab, so that a visit to another page and back loses nothing.

// Session storage holds about 5 MB in all. IndexedDB holds more, but would leave a survey behind on a shared computer.
const LARGEST_KEPT_FILE = 1_500_000;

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
 * A file's bytes as text that can be `remembered`, or null if there are too many.
 * @param {ArrayBuffer | null | undefined} bytes
 */
export function packed(bytes) {
  if (!bytes || bytes.byteLength > LARGEST_KEPT_FILE) return null;
  return btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
}

/** @param {string | null | undefined} text */
export const unpacked = (text) => (text ? Uint8Array.from(atob(text), (each) => each.charCodeAt(0)).buffer : null);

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
