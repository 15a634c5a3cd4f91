// Where the server is. This script was served from under it, so any path prefix is already in its own address.

const script = /** @type {HTMLScriptElement} */ (document.currentScript);
const ROOT = script.src.slice(0, script.src.lastIndexOf("/static/"));

/** @param {string} path one of the server's paths, such as /ui/view */
export const address = (path) => ROOT + path;
