// Talking to the server, and waiting for it when it is busy or gone.

import { el, setText } from "./dom.js";

const ROOT = import.meta.url.replace(/\/static\/[^/]+\/js\/net\.js$/, "");
const SILENCE_MS = 40_000;
const LONGEST_WAIT_MS = 3000;
const BUSY = "The server is busy. Trying again…";
const LOST = "The connection to the server is lost. Trying again…";

/** The whole address of one of the product's paths, under any prefix. */
export const address = (path) => ROOT + path;

export class Refusal extends Error {
  constructor(details) {
    super(details.message);
    this.field = details.field;
    this.details = details;
  }
}

const banner = el("div", { id: "connection", role: "status" });
const troubles = new Map();
document.body.append(banner);

function report(request, trouble) {
  if (trouble) troubles.set(request, trouble);
  else troubles.delete(request);
  setText(banner, [...troubles.values()].at(-1) ?? "");
}

export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
  });
}

async function send(path, body, signal) {
  const upload = body instanceof Blob;
  const silence = new AbortController();
  // An upload takes as long as the line needs.
  const timer = upload ? null : setTimeout(() => silence.abort(), SILENCE_MS);
  try {
    return await fetch(address(path), {
      method: "POST",
      headers: { "Content-Type": upload ? "application/octet-stream" : "application/json" },
      body: upload ? body : JSON.stringify(body),
      signal: signal ? AbortSignal.any([signal, silence.signal]) : silence.signal,
    });
  } finally {
    clearTimeout(timer);
  }
}

async function refusalIn(response) {
  const answer = await response.json().catch(() => ({}));
  return new Refusal(answer.error ?? { field: null, message: `The server answered with error ${response.status}.` });
}

/**
 * Resolves to the response, or to what `read` makes of it. Tries again until it is answered or aborted;
 * reading is part of the try, since a connection can break halfway through an answer.
 */
export async function post(path, body, { signal, read = (response) => response } = {}) {
  const request = {};
  try {
    for (let tries = 0; ; tries++) {
      let wait = Math.min(250 * 2 ** tries, LONGEST_WAIT_MS);
      try {
        const response = await send(path, body, signal);
        if (response.ok) return await read(response);
        if (![502, 503, 504].includes(response.status)) throw await refusalIn(response);
        report(request, response.status === 503 ? BUSY : LOST);
        wait = Math.max(wait, 1000 * Number(response.headers.get("Retry-After")) || 0);
      } catch (error) {
        if (error instanceof Refusal || signal?.aborted) throw error;
        report(request, LOST);
      }
      // Spread out, or a whole class would come back at once.
      await pause(wait * (1 + Math.random() / 2), signal);
    }
  } finally {
    report(request, null);
  }
}

export const postForJson = (path, body, signal) => post(path, body, { signal, read: (response) => response.json() });
