// What the teacher's page and a student's both need: requests with a token, polling, and the browser's storage.

import { listen } from "../shared/dom.js";
import { persistently, Refusal } from "../shared/net.js";
import { address } from "../shared/root.js";
import { recall, remember } from "../shared/session.js";
import { say } from "../shared/words.js";

/** A refusal whose status tells whether the room, or the asker's place in it, is gone. */
export class RoomRefusal extends Refusal {
  /** @type {number} */
  status = 0;
}

/** @param {string} code */
export const roomPath = (code) => `/api/v1/rooms/${encodeURIComponent(code)}`;

/** @param {unknown} error */
export const isGone = (error) => error instanceof RoomRefusal && [401, 403, 404].includes(error.status);

/**
 * Tries until the server answers. Throws a `RoomRefusal` if it refuses.
 * @param {string} method
 * @param {string} path
 * @param {{token?: string, body?: unknown, etag?: string, signal?: AbortSignal}} [more]
 * @returns {Promise<{etag: string, content: any} | null>} null if the content still has this `etag`
 */
export function request(method, path, { token, body, etag, signal } = {}) {
  const headers = new Headers(body ? { "Content-Type": "application/json" } : {});
  if (token) headers.set("Authorization", `Bearer ${token}`);
  if (etag) headers.set("If-None-Match", etag);
  const init = { method, headers, signal, body: body ? JSON.stringify(body) : undefined };
  return persistently(address(path), init, async (response) => {
    const { ok, status } = response;
    if (status === 304) return null;
    const isJson = response.headers.get("Content-Type")?.includes("json");
    const content = await (isJson ? response.json() : response.blob());
    if (ok) return { etag: response.headers.get("ETag") ?? "", content };
    const refusal = new RoomRefusal(content.error ?? { field: null, message: say("status", { status }) });
    // A proxy's own 404 or 403 says nothing about the room.
    throw Object.assign(refusal, { status: content.error ? status : 0 });
  });
}

/**
 * Asks for a room's state again and again, until the signal is aborted or the room is gone.
 * @param {object} how
 * @param {string} how.path
 * @param {string} how.token
 * @param {number} how.milliseconds from the start of one request to the start of the next
 * @param {(state: any) => void} how.onState called after every answer, even if nothing has changed
 * @param {(error: Error) => void} how.onRefusal
 * @param {AbortSignal} [how.signal]
 * @returns {(wait?: number) => void} drops any request in flight, which may be out of date, and asks again after `wait`
 */
export function poll({ path, token, milliseconds, onState, onRefusal, signal }) {
  let [inFlight, timer, stopped] = [new AbortController(), 0, false];
  /** @type {{etag: string, content: any} | null} */
  let last = null;

  function cancel() {
    inFlight.abort();
    clearTimeout(timer);
  }

  async function ask() {
    cancel();
    if (stopped || signal?.aborted) return;
    const [mine, began] = [(inFlight = new AbortController()).signal, performance.now()];
    try {
      const answer = await request("GET", path, { token, etag: last?.etag, signal: mine });
      if (mine.aborted) return;
      onState((last = answer ?? last)?.content);
    } catch (error) {
      if (mine.aborted) return;
      stopped = isGone(error);
      onRefusal(/** @type {Error} */ (error));
    }
    if (!mine.aborted) timer = setTimeout(ask, began + milliseconds - performance.now());
  }

  // A locked screen stops timers, and may leave a request hanging.
  listen(document, "visibilitychange", () => document.hidden || ask(), signal);
  listen(window, "online", ask, signal);
  if (signal) listen(signal, "abort", cancel);
  ask();
  return (wait = 0) => {
    cancel();
    timer = setTimeout(ask, wait);
  };
}

/** @param {string} name */
export const load = (name) => recall(name, "localStorage");

/** @type {(name: string, value: unknown) => void} */
export const save = (name, value) => remember(name, value, "localStorage");
