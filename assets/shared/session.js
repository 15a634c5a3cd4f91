// What a tab remembers across a reload. A browser that refuses storage simply remembers nothing.

/**
 * @param {string} key
 * @returns {any} null if nothing is stored
 */
export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value plain data
 */
export function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // See above.
  }
}
