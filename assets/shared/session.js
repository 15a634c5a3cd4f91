// What a tab remembers across a reload. A browser that refuses storage simply remembers nothing.

/**
 * @param {string} key
 * @param {"sessionStorage" | "localStorage"} [storage] the second outlasts the tab
 * @returns {any} null if nothing is stored
 */
export function recall(key, storage = "sessionStorage") {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value plain data; null removes the entry
 * @param {"sessionStorage" | "localStorage"} [storage]
 */
export function remember(key, value, storage = "sessionStorage") {
  try {
    if (value === null) window[storage].removeItem(key);
    else window[storage].setItem(key, JSON.stringify(value));
  } catch {
    // See above.
  }
}
