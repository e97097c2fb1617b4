// The calls to the host: the server of `leonapad`, or the web workers of the page that needs no server.

import { decodeJson, splitAnswer } from "./bytes.js";
import { send } from "./transport.js";

export { Forgotten, NoAnswer, Refusal } from "./refusal.js";
export { thumbnail } from "./transport.js";

/** @import { View } from "./canvas/camera.js" */
/**
 * @import { Colouring, Contents, Diagnostic, DiskFile, Draft, Edition, Excerpt, Exercise, Frame, Grade, Help, Look,
 *   Moment, Outline, Place, Progress, Setup, Source, StoredDraft, Suggestion, Terms } from "./protocol.js"
 */

/** Tells this page's runs from those of another tab. */
const [page] = crypto.getRandomValues(new Uint32Array(1));

/**
 * @template T
 * @param {Parameters<typeof send>} request
 * @returns {Promise<T>}
 */
async function call(...request) {
  return decodeJson(await send(...request));
}

/**
 * For an answer that is one line of JSON, and then a PNG or nothing.
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} signal
 */
async function callForPicture(route, body, signal) {
  const { header, file } = splitAnswer(await send(route, body, { signal }));
  const image = file.length > 0 ? await createImageBitmap(new Blob([file], { type: "image/png" })) : null;
  signal.throwIfAborted();
  return { ...header, image };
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
 * @type {(request: { run: number, draft: Draft, input: string[], hasInputEnded: boolean, seed: string,
 *   isPaced: boolean, waitsSkipped: number }, signal: AbortSignal) => Promise<Progress>}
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
export const draw = (request, signal) => callForPicture("draw", { page, ...request }, signal);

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
  const { header, file } = splitAnswer(await send(`export/${format}`, { page, ...request }, { signal }));
  return { file: new Blob([file], { type: "application/octet-stream" }), notes: header.notes };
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

/** @type {(address: string) => Promise<null>} */
export const keepShareAddress = (address) => call("share-address", { address });

/** @type {(draft: Draft, terms: Terms, signal?: AbortSignal) => Promise<{ model: string }>} */
export const makeModel = (draft, terms, signal) => call("exercise/make", { ...terms, draft }, { signal });

/** @type {(exercise: Exercise, signal: AbortSignal) => Promise<Outline>} */
export const measureModel = (exercise, signal) => call("exercise/outline", exercise, { signal });

/** @type {(exercise: Exercise, look: Look, signal: AbortSignal) => Promise<{ image: ImageBitmap }>} */
export const drawModel = (exercise, look, signal) => callForPicture("exercise/target", { ...exercise, look }, signal);

/** @type {(exercise: Exercise, draft: Draft, signal: AbortSignal) => Promise<Grade>} */
export const check = (exercise, draft, signal) => callForPicture("exercise/check", { ...exercise, draft }, signal);
