// Carries the page's requests to the server of `leonapad`. The page that needs no server has another module in this place.

import { encodeJson } from "./bytes.js";
import { Forgotten, NoAnswer, Refusal } from "./refusal.js";

/** @import { Bytes } from "./bytes.js" */

/** The most bytes that a browser still sends for a page that is closing, less some for other requests. */
const KEEPALIVE_BYTES = 30_000;

/**
 * @param {string} route
 * @param {object} body A file, or else fields that go as JSON.
 * @param {{ signal?: AbortSignal, outlivesPage?: boolean }} options
 * @returns {Promise<Bytes>}
 */
export async function send(route, body, { signal, outlivesPage = false } = {}) {
  // Bytes go along with the request. A Blob would take a trip of its own through the browser, which is slower.
  const payload = body instanceof Blob ? body : encodeJson(body);
  const headers = body instanceof Blob ? undefined : { "content-type": "application/json" };
  const keepalive = outlivesPage && !(payload instanceof Blob) && payload.length < KEEPALIVE_BYTES;
  const request = { method: "POST", headers, body: payload, signal, keepalive };
  const response = await fetch(`api/${route}`, request).catch((error) => {
    throw signal?.aborted ? error : new NoAnswer("leonapad does not answer; is it still running?");
  });
  if (response.ok) return new Uint8Array(await response.arrayBuffer());
  if (response.status === 403) throw new NoAnswer("leonapad was started anew; open the address that it printed");
  if (response.status === 413) throw new Refusal("that is too large for leonapad");
  const refusal = await response.json().catch(() => null);
  const message = refusal?.message ?? `the server answered ${response.status}`;
  throw response.status === 404 ? new Forgotten(message) : new Refusal(message);
}

/**
 * @param {string} name An example's.
 * @returns {Promise<string>} The address of its picture.
 */
export async function thumbnail(name) {
  return `api/thumbnail/${encodeURIComponent(name)}`;
}
