// Talking to the server, and waiting for it when it is busy or gone.

import { el, listen, overlay, setText } from "./dom.js";
import { address } from "./root.js";
import { unpack } from "./unpack.js";
import { say } from "./words.js";

const SILENCE_MS = 40_000;
const LONGEST_WAIT_MS = 3000;
// The dashboard replaces window.fetch for Dash's sake.
const browsersFetch = window.fetch.bind(window);

/** The server's own "no", with its reason. */
export class Refusal extends Error {
  /** @param {{field: string | null, message: string, shown?: string, needs?: any}} details `shown` uses the page's labels */
  constructor(details) {
    super(details.shown ?? details.message);
    this.details = details;
  }
}

const banner = el("div", { id: "connection", role: "status" });
/** @type {Map<object, string>} What holds up each request that is being tried again. */
const troubles = new Map();

/** @type {(request: object, trouble: string | null) => void} */
function report(request, trouble) {
  if (trouble) troubles.set(request, trouble);
  else troubles.delete(request);
  if (!banner.isConnected) overlay().append(banner);
  setText(banner, [...troubles.values()].at(-1) ?? "");
}

/** @type {(milliseconds: number, signal?: AbortSignal) => Promise<void>} */
export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
  });
}

/**
 * Gives up on a server that says nothing. An upload takes as long as the line needs.
 * @type {(url: string, init: RequestInit) => Promise<Response>}
 */
async function send(url, init) {
  const stop = new AbortController();
  init.signal?.throwIfAborted();
  if (init.signal) listen(init.signal, "abort", () => stop.abort(init.signal?.reason));
  const timer = init.body instanceof Blob ? undefined : setTimeout(() => stop.abort(), SILENCE_MS);
  try {
    return await browsersFetch(url, { ...init, signal: stop.signal });
  } finally {
    clearTimeout(timer);
  }
}

/** @type {(response: Response) => number} How long the server asks to be left alone, in milliseconds. */
export const retryAfter = (response) => 1000 * Number(response.headers.get("Retry-After")) || 0;

/**
 * Why a request should be tried again, if it should. A host with no room, such as Cloud Run, answers 429. A 429 in
 * JSON is the dashboard's own, and names a limit that waiting may not lift.
 * @type {(response: Response) => "busy" | "compiling" | "lost" | null}
 */
function passingTrouble({ status, headers }) {
  if (status === 503 && headers.get("X-Waiting-For") === "compiler") return "compiling";
  if (status === 503 || (status === 429 && !headers.get("Content-Type")?.includes("json"))) return "busy";
  return status === 502 || status === 504 ? "lost" : null;
}

/**
 * Tries, under the banner, until the server answers or the request is aborted. Reading is part of each try, since a
 * connection can break halfway through an answer.
 * @template T
 * @param {string} url
 * @param {RequestInit} init
 * @param {(response: Response) => T | Promise<T>} read
 * @returns {Promise<T>}
 */
export async function persistently(url, init, read) {
  const request = {};
  try {
    for (let tries = 0; ; tries++) {
      let wait = Math.min(250 * 2 ** tries, LONGEST_WAIT_MS);
      try {
        const response = await send(url, init);
        const trouble = passingTrouble(response);
        if (!trouble) return await read(response);
        report(request, say(trouble));
        wait = Math.max(wait, retryAfter(response));
      } catch (error) {
        if (error instanceof Refusal || init.signal?.aborted) throw error;
        report(request, say("lost"));
      }
      // Spread out, or a whole class would come back at once.
      await pause(wait * (1 + Math.random() / 2), init.signal ?? undefined);
    }
  } finally {
    report(request, null);
  }
}

/**
 * Resolves to the response, or to what `read` makes of it. Throws a `Refusal` if the server refuses.
 * @param {string} path
 * @param {object} body
 * @param {{signal?: AbortSignal, read?: (response: Response) => any}} [how]
 * @returns {Promise<any>}
 */
export function post(path, body, { signal, read = (response) => response } = {}) {
  const [type, sent] = body instanceof Blob ? ["octet-stream", body] : ["json", JSON.stringify(body)];
  const init = {
    method: "POST",
    headers: { "Content-Type": `application/${type}`, "X-Labels": "1" },
    body: sent,
    signal,
  };
  return persistently(address(path), init, async (response) => {
    if (response.ok) return read(response);
    const answer = await response.json().catch(() => ({}));
    throw new Refusal(answer.error ?? { field: null, message: say("status", { status: response.status }) });
  });
}

/** @type {(path: string, body: object, signal?: AbortSignal) => Promise<any>} */
export const postForJson = (path, body, signal) => post(path, body, { signal, read: (response) => response.json() });

/** @type {(path: string, body: object, signal?: AbortSignal, earlier?: any) => Promise<any>} */
export const postForArrays = async (path, body, signal, earlier) =>
  unpack(await post(path, body, { signal, read: (response) => response.arrayBuffer() }), earlier);
