// The calls to the server.

/** @import { View } from "./canvas/camera.js" */
/**
 * @import { Colouring, Contents, Diagnostic, DiskFile, Draft, Edition, Excerpt, Frame, Help, Look, Moment, Place,
 *   Progress, Setup, Source, StoredDraft, Suggestion } from "./protocol.js"
 */

/** Tells this page's runs from those of another tab. */
const [page] = crypto.getRandomValues(new Uint32Array(1));

/** The most bytes that a browser still sends for a page that is closing, less some for other requests. */
const KEEPALIVE_BYTES = 30_000;

/** The server would not do as it was asked. */
export class Refusal extends Error {}

/** The server is gone. */
export class NoAnswer extends Refusal {}

/** The server has dropped a run to make room for others. */
export class Forgotten extends Refusal {}

/**
 * @param {string} route
 * @param {object} body
 * @param {{ signal?: AbortSignal, outlivesPage?: boolean }} options
 * @returns {Promise<Response>}
 */
async function post(route, body, { signal, outlivesPage = false } = {}) {
  const payload = body instanceof Blob ? body : asJson(body);
  const keepalive = outlivesPage && payload.size < KEEPALIVE_BYTES;
  const response = await fetch(`api/${route}`, { method: "POST", body: payload, signal, keepalive }).catch((error) => {
    throw signal?.aborted ? error : new NoAnswer("leonapad does not answer; is it still running?");
  });
  if (response.ok) return response;
  if (response.status === 403) throw new NoAnswer("leonapad was started anew; open the address that it printed");
  if (response.status === 413) throw new Refusal("that is too large for leonapad");
  const refusal = await response.json().catch(() => null);
  const message = refusal?.message ?? `the server answered ${response.status}`;
  throw response.status === 404 ? new Forgotten(message) : new Refusal(message);
}

/**
 * Half a surrogate pair has no UTF-8, and would have the whole request refused. So it is replaced.
 * @param {object} body
 * @returns {Blob}
 */
function asJson(body) {
  const json = JSON.stringify(body, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  return new Blob([json], { type: "application/json" });
}

/**
 * @template T
 * @param {Parameters<typeof post>} request
 * @returns {Promise<T>}
 */
async function call(...request) {
  return (await post(...request)).json();
}

/** @type {() => Promise<Setup>} */
export const start = () => call("start", {});

/** @type {(draft: Draft) => Promise<Colouring>} */
export const colour = (draft) => call("colour", draft);

/** @type {(draft: Draft) => Promise<{ diagnostics: Diagnostic[], bytecode: Excerpt | null }>} */
export const compile = (draft) => call("compile", draft);

/**
 * The statement that a program runs although its text does not say so, such as TKOM's `main();`.
 * @type {(draft: Draft) => Promise<string | null>}
 */
export const impliedCall = (draft) => call("ending", draft);

/**
 * The name of another language that the text seems to be written in.
 * @type {(draft: Draft) => Promise<string | null>}
 */
export const recognise = (draft) => call("recognise", draft);

/** @type {(draft: Draft, offset: number) => Promise<{ start: number, suggestions: Suggestion[] }>} */
export const complete = (draft, offset) => call("complete", { draft, offset });

/** @type {(draft: Draft, offset: number) => Promise<Help | null>} */
export const explain = (draft, offset) => call("explain", { draft, offset });

/**
 * Answers when the run has ended. `input` is read before the user is asked. A run that is not paced skips each `wait`
 * if it soon ends.
 * @type {(request: { run: number, draft: Draft, input: string[], seed: string, isPaced: boolean },
 *   signal: AbortSignal) => Promise<Progress>}
 */
export const run = (request, signal) => call("run", { page, ...request }, { signal });

/** @type {(run: number) => Promise<Progress | null>} */
export const progress = (run) => call("progress", { page, run });

/** @type {(run: number, line: string | null) => Promise<null>} */
export const answer = (run, line) => call("answer", { page, run, line });

/** @type {(run: number) => Promise<null>} */
export const stop = (run) => call("stop", { page, run });

/**
 * @param {{ run: number, look: Look, moment: Moment | null, isExact: boolean, isRough: boolean }} request
 * @param {AbortSignal} signal
 * @returns {Promise<Frame>}
 */
export async function draw(request, signal) {
  const response = await post("draw", { page, ...request }, { signal });
  const bytes = new Uint8Array(await response.arrayBuffer());
  const lineEnd = bytes.indexOf(10);
  const image = await createImageBitmap(new Blob([bytes.subarray(lineEnd + 1)], { type: "image/png" }));
  signal.throwIfAborted();
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd))), image };
}

/**
 * The command that drew the topmost stroke within some pixels of the view's centre.
 * @type {(request: { run: number, look: Look & { view: View }, segments: string | null }) => Promise<Place | null>}
 */
export const pick = (request) => call("pick", { page, ...request });

/**
 * @param {string} format
 * @param {{ run: number | null, draft: Draft, input: string[], seed: string, look: Look, sheet: string,
 *   unit: string }} request
 * @param {AbortSignal} signal
 * @returns {Promise<{ file: Blob, notes: string[] }>}
 */
export async function exportAs(format, request, signal) {
  const response = await post(`export/${format}`, { page, ...request }, { signal });
  const bytes = new Uint8Array(await response.arrayBuffer());
  const lineEnd = bytes.indexOf(10);
  const { notes } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, lineEnd)));
  return { file: new Blob([bytes.subarray(lineEnd + 1)], { type: "application/octet-stream" }), notes };
}

/** @type {(file: File) => Promise<Source>} */
export const decode = (file) => call(`decode/${encodeURIComponent(file.name)}`, file);

/** @type {() => Promise<DiskFile | null>} */
export const load = () => call("load", {});

/**
 * `version` is of the file that the text is meant to replace, and in the answer, of the file that is on disk now.
 * @type {(text: string, version: string | null) => Promise<{ isWritten: boolean, version: string | null }>}
 */
export const save = (text, version) => call("save", { text, version });

/**
 * Stores a tab's draft, or removes it if there are no contents. The drafts that it continues are removed.
 * @type {(edition: Edition, contents: Contents | null, replaces: Edition[]) => Promise<null>}
 */
export const keep = (edition, contents, replaces) =>
  call("keep", { edition, contents, replaces }, { outlivesPage: true });

/** @type {() => Promise<StoredDraft[]>} */
export const drafts = () => call("drafts", {});

/**
 * The version of the file on disk, and which drafts there are.
 * @type {(signal: AbortSignal) => Promise<{ version: string | null, drafts: string[] }>}
 */
export const pulse = (signal) => call("pulse", {}, { signal });
