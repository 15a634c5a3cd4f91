// Everything in the dashboard's script that relies on a part of Dash that Dash does not document. Check it when Dash is
// upgraded. cvdash/components/dash_internals.py is the same for Python.

import { persistently } from "../shared/net.js";
import { PLOTLY_ADDRESS } from "../shared/plotly.js";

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
 * Dash has no hook for its own requests, so they are caught on their way to `fetch`.
 * Its first requests are answered from the page itself. A callback that meets a busy or lost server is tried again,
 * which Dash never does; that is safe, since no callback changes anything on the server.
 * @param {Record<string, unknown>} known answers, by the last part of their address
 * @param {Record<string, string[]>} postponed the scripts of each library of components that the page has not loaded
 */
function answerDash(known, postponed) {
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

/**
 * Call it before Dash's renderer starts.
 * @param {unknown} layout
 * @param {unknown} dependencies the list of callbacks
 * @param {Record<string, string[]>} postponed see `answerDash`
 */
export function prepareDash(layout, dependencies, postponed) {
  answerDash({ "_dash-layout": layout, "_dash-dependencies": dependencies }, postponed);
  // dcc.Graph then loads the same copy of Plotly as our charts do. Dash's own assignment is ignored.
  Object.defineProperty(window, "_dashPlotlyJSURL", { get: () => PLOTLY_ADDRESS, set() {} });
}
