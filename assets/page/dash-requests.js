// Dash has no hook for its own requests, so they are caught on their way to `fetch`.

import { persistently } from "../shared/net.js";

/** @type {Map<string, Promise<unknown>>} */
const scripts = new Map();

/** @param {string} src */
function loadScript(src) {
  if (scripts.has(src)) return scripts.get(src);
  const script = Object.assign(document.createElement("script"), { src, async: false });
  const loaded = new Promise((resolve, reject) => {
    script.addEventListener("load", resolve);
    script.addEventListener("error", () => {
      scripts.delete(src);
      reject(new TypeError(`${src} could not be fetched.`));
    });
  });
  scripts.set(src, loaded);
  document.head.append(script);
  return loaded;
}

/**
 * Dash's first requests are answered from the page itself. A callback that meets a busy or lost server is tried again,
 * which Dash never does; that is safe, since no callback changes anything on the server.
 * @param {Record<string, unknown>} known answers, by the last part of their address
 * @param {Record<string, string[]>} postponed the scripts of each library of components that the page has not loaded
 */
export function answerDash(known, postponed) {
  const browsersFetch = window.fetch;
  window.fetch = async (resource, init) => {
    const name = String(resource).split("?")[0].split("/").at(-1) ?? "";
    if (Object.hasOwn(known, name))
      return new Response(JSON.stringify(known[name]), { headers: { "Content-Type": "application/json" } });
    if (name !== "_dash-update-component") return browsersFetch(resource, init);
    return persistently(String(resource), init ?? {}, async (response) => {
      const whole = await response.text();
      const needed = Object.keys(postponed).filter((namespace) => whole.includes(`"${namespace}"`));
      await Promise.all(needed.flatMap((namespace) => postponed[namespace]).map(loadScript));
      return new Response(whole || null, response);
    });
  };
}
