// Carries the page's requests to web workers. `wasm/pack.js` puts this module in the place of `page/transport.js`.

import { decodeJson, encodeJson } from "../page/bytes.js";
import { Forgotten } from "../page/refusal.js";
import * as draftStore from "./draft-store.js";
import { Lane, OverLimit } from "./lane.js";
import { limitError, Run } from "./run.js";

/** @import * as served from "../page/transport.js" */
/** @import { Bytes } from "../page/bytes.js" */

/** Work in one lane never holds up another. The last two start their workers only when they are needed. */
const editing = new Lane();
const running = new Lane();
const viewing = new Lane();
const chores = new Lane();
const thumbnails = new Lane();
for (const lane of [editing, running, viewing]) void lane.prepare();

/** @type {Run | null} */
let latestRun = null;

/** @type {(id: number) => Run | null} */
const runCalled = (id) => (latestRun?.id === id ? latestRun : null);

/**
 * The requests that need no worker.
 * @type {Record<string, ((fields: any) => unknown) | undefined>}
 */
const AT_ONCE = {
  load: () => null,
  keep: draftStore.keep,
  drafts: draftStore.all,
  pulse: () => ({ version: null, drafts: draftStore.ids() }),
  progress: ({ run }) => runCalled(run)?.progress,
  answer: ({ run, line }) => runCalled(run)?.answer(line),
  stop: ({ run }) => runCalled(run)?.stop(),
};

/** @type {typeof served.send} */
export async function send(route, body, { signal } = {}) {
  const [name] = route.split("/");
  const atOnce = AT_ONCE[name];
  if (atOnce) return encodeJson(atOnce(body) ?? null);
  if (body instanceof Blob) return ask(editing, decodeURIComponent(route), new Uint8Array(await body.arrayBuffer()));
  switch (name) {
    case "start":
      return start();
    case "compile":
      return compile(body);
    case "run":
      return run(body, signal);
    case "draw":
    case "pick":
      if (!runCalled(Reflect.get(body, "run"))) throw new Forgotten("the run is no longer kept");
      return askAboutRun(viewing, route, body, signal);
    case "export":
    case "exercise":
      return askAboutRun(chores, route, body, signal);
    default:
      return ask(editing, route, encodeJson(body));
  }
}

/** @type {typeof served.thumbnail} */
export async function thumbnail(name) {
  const png = await ask(thumbnails, `thumbnail/${name}`, new Uint8Array());
  return URL.createObjectURL(new Blob([png], { type: "image/png" }));
}

/** @type {(lane: Lane, route: string, body: Bytes) => Promise<Bytes>} */
const ask = (lane, route, body) => lane.use((ask) => ask(route, body));

/** @returns {Promise<Bytes>} */
async function start() {
  const setup = decodeJson(await ask(editing, "start", new Uint8Array()));
  return encodeJson({ ...setup, isServed: false, language: null, file: null, drafts: draftStore.all() });
}

/**
 * @param {object} draft
 * @returns {Promise<Bytes>}
 */
async function compile(draft) {
  try {
    return await ask(editing, "compile", encodeJson(draft));
  } catch (error) {
    if (error instanceof OverLimit) return encodeJson({ diagnostics: [limitError(error)], bytecode: null });
    throw error;
  }
}

/**
 * @param {any} order
 * @param {AbortSignal | undefined} signal
 * @returns {Promise<Bytes>}
 */
async function run(order, signal) {
  latestRun?.stop();
  const run = new Run(order);
  latestRun = run;
  signal?.addEventListener("abort", () => run.stop());
  return encodeJson(await run.execute(running));
}

/**
 * @param {Lane} lane
 * @param {string} route
 * @param {object} fields If they name the latest run, the worker is first told of it.
 * @param {AbortSignal | undefined} signal
 * @returns {Promise<Bytes>}
 */
function askAboutRun(lane, route, fields, signal) {
  const run = runCalled(Reflect.get(fields, "run"));
  return lane.use(async (ask, worker) => {
    await run?.tell(ask, worker);
    return ask(route, encodeJson(fields));
  }, signal);
}
