// Dash has no hook for its own requests, so they are caught on their way to `fetch`.

import { persistently } from "../shared/net.js";

/**
 * Dash's first requests are answered from the page itself. A callback that meets a busy or lost server is tried again,
 * which Dash never does; that is safe, since no callback changes anything on the server.
 * @param {Record<string, unknown>} known answers, by the last part of their address
 */
export function answerDash(known) {
  const browsersFetch = window.fetch;
  window.fetch = async (resource, init) => {
    const name = String(resource).split("?")[0].split("/").at(-1) ?? "";
    if (Object.hasOwn(known, name))
      return new Response(JSON.stringify(known[name]), { headers: { "Content-Type": "application/json" } });
    if (name !== "_dash-update-component") return browsersFetch(resource, init);
    return persistently(String(resource), init ?? {}, async (response) => {
      const whole = await response.arrayBuffer();
      return new Response(whole.byteLength ? whole : null, response);
    });
  };
}
