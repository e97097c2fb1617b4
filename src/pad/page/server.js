// The calls to the server, and the shapes of what goes to and fro.

/** @import { Point, View } from "./camera.js" */

/**
 * @typedef {{ name: string, language: string, text: string }} Draft
 * @typedef {{ name: string, language: string | null, text: string }} Source
 * @typedef {Source & { path: string, version: string | null }} DiskFile
 * @typedef {{ name: string, title: string }} Language
 * @typedef {{ languages: Language[], language: string | null, examples: Draft[], file: DiskFile | null,
 *   maxSide: number }} Setup
 * @typedef {{ text: string, isCut: boolean }} Excerpt
 * @typedef {{ classes: string[], pieces: number[] }} Colouring
 * @typedef {{ message: string, line: number | null, column: number, end_line: number, end_column: number }} Label
 * @typedef {Label & { severity: string, kind: string | null, help: string | null, labels: Label[],
 *   trace: { procedure: string, line: number | null, times: number }[] }} Diagnostic
 * @typedef {Point & { heading: number }} Pose
 * @typedef {{ from: Point, to: Point, heading: number, color: string, alpha: number, width: number | null,
 *   line: number | null }} Stroke
 */

/**
 * A request for a picture, with its lengths in the picture's pixels.
 * @typedef {object} Scene
 * @property {Draft} draft
 * @property {string} input
 * @property {[number, number]} size
 * @property {number} plainWidth Of a line, in a language that has no widths.
 * @property {View | null} view Or none, for all of the drawing.
 * @property {string | null} stopAfter A count of segments.
 */

/**
 * A picture, and what the run that drew it came to.
 * @typedef {object} Frame
 * @property {ImageBitmap} image
 * @property {View} view In the picture's pixels.
 * @property {string} background
 * @property {string | null} blank Why the picture is empty, if it is.
 * @property {"finished" | "stopped" | "failed"} ending
 * @property {Diagnostic[]} diagnostics
 * @property {Excerpt} printed
 * @property {string} segments
 * @property {number} milliseconds
 * @property {Pose} turtle
 * @property {Stroke | null} last
 */

/** Tells this page's runs from those of another tab. */
const [page] = crypto.getRandomValues(new Uint32Array(1));

/** The server is gone, or would not do as it was asked. */
export class Refusal extends Error {}

/** @type {Record<number, string>} */
const REFUSALS = {
  403: "leonapad was started anew; open the address that it printed",
  413: "that is too large for leonapad",
};

/**
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
async function post(route, body, signal) {
  const payload =
    body instanceof Blob
      ? { body }
      : { body: JSON.stringify(body, wellFormed), headers: { "Content-Type": "application/json" } };
  const response = await fetch(`api/${route}`, { method: "POST", signal, ...payload }).catch((error) => {
    throw signal?.aborted ? error : new Refusal("leonapad does not answer; is it still running?");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  throw new Refusal(refusal?.message ?? REFUSALS[response.status] ?? `the server answered ${response.status}`);
}

/**
 * Half a surrogate pair has no UTF-8, and would have the whole request refused.
 * @param {string} _key
 * @param {unknown} value
 * @returns {unknown}
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}

/** @returns {Promise<Setup>} */
export async function start() {
  return (await post("start", {})).json();
}

/**
 * @param {Draft} draft
 * @returns {Promise<Colouring>}
 */
export async function colour(draft) {
  return (await post("colour", draft)).json();
}

/**
 * @param {Draft} draft
 * @returns {Promise<{ diagnostics: Diagnostic[], bytecode: Excerpt | null }>}
 */
export async function compile(draft) {
  return (await post("compile", draft)).json();
}

/**
 * @param {Scene} scene
 * @param {AbortSignal} signal
 * @returns {Promise<Frame>}
 */
export async function draw(scene, signal) {
  const bytes = new Uint8Array(await (await post("draw", { page, ...scene }, signal)).arrayBuffer());
  const lineEnd = bytes.indexOf(10);
  const image = await createImageBitmap(new Blob([bytes.subarray(lineEnd + 1)], { type: "image/png" }));
  signal.throwIfAborted();
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd))), image };
}

/**
 * @param {string} format
 * @param {Scene} scene
 * @param {AbortSignal} signal
 * @returns {Promise<Blob>}
 */
export async function exportAs(format, scene, signal) {
  return (await post(`export/${format}`, { page, ...scene }, signal)).blob();
}

/** Has this page's runs end, and answer with what they have so far. */
export async function stop() {
  await post(`stop/${page}`, {});
}

/**
 * @param {File} file
 * @returns {Promise<Source>}
 */
export async function decode(file) {
  return (await post(`decode/${encodeURIComponent(file.name)}`, file)).json();
}

/**
 * @param {string} text
 * @param {string | null} version Of the file that the text is meant to replace.
 * @returns {Promise<{ isWritten: boolean, version: string | null }>} With the version that is on disk now.
 */
export async function save(text, version) {
  return (await post("save", { text, version })).json();
}
