// A queue of requests, and the web worker that answers them. A busy worker hears nothing, so the only way to end its
// request is to replace it.

import { Refusal } from "../page/refusal.js";
import { startWorker } from "./workers.js";

/** @import { Bytes } from "../page/bytes.js" */

/** @typedef {{ route: string, body: Bytes }} EngineRequest */
/**
 * @typedef {object} Reply
 * @property {"answer" | "refusal" | "news" | "panic" | "no memory" | "no stack"} kind
 * @property {Bytes} bytes
 * @property {number} memory The bytes that the worker holds.
 */
/** @typedef {(route: string, body: Bytes, onNews?: (news: Bytes) => void) => Promise<Bytes>} Ask */

/** A request that is no longer wanted has this many milliseconds to end by itself, which saves starting a worker. */
const GRACE = 40;
/** WebAssembly never gives memory back, so a worker that holds more than this is replaced. */
const MOST_MEMORY = 512 << 20;

const LACKS = {
  "no memory": "the program needs more memory than this browser gives",
  "no stack": "the program is nested more deeply than this browser allows",
};

/** The worker has run out of memory or of stack. */
export class OverLimit extends Refusal {}

export class Lane {
  /** @type {Promise<Worker> | null} */
  #worker = null;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  /** Starts the worker ahead of its first request. */
  prepare() {
    return (this.#worker ??= startWorker());
  }

  /**
   * Gives a task the worker to itself, once the earlier tasks have ended.
   * @template T
   * @param {(ask: Ask, worker: Worker) => Promise<T>} task
   * @param {AbortSignal} [signal]
   * @returns {Promise<T>}
   */
  use(task, signal) {
    const result = this.#queue.then(async () => {
      signal?.throwIfAborted();
      const worker = await this.prepare();
      return task((route, body, onNews) => this.#ask(worker, { route, body }, onNews, signal), worker);
    });
    this.#queue = result.catch(() => {});
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      result.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  /**
   * @param {Worker} worker
   * @param {EngineRequest} request
   * @param {((news: Bytes) => void) | undefined} onNews
   * @param {AbortSignal | undefined} signal
   * @returns {Promise<Bytes>}
   */
  async #ask(worker, request, onNews, signal) {
    signal?.throwIfAborted();
    const { kind, bytes, memory } = await nextReply(worker, request, onNews, signal).catch((error) => {
      this.#replace(worker);
      throw error;
    });
    const isBroken = kind !== "answer" && kind !== "refusal";
    // A task that makes several requests needs the same worker for all, so this waits for its turn.
    if (!isBroken && memory > MOST_MEMORY)
      void this.use(async (_, present) => present === worker && this.#replace(worker));
    if (isBroken) this.#replace(worker);
    if (kind === "answer") return bytes;
    if (kind === "no memory" || kind === "no stack") throw new OverLimit(LACKS[kind]);
    const reason = new TextDecoder().decode(bytes);
    throw new Refusal(kind === "panic" ? `this is a fault in leonapad: ${reason}` : reason);
  }

  /** @param {Worker} worker */
  #replace(worker) {
    worker.onmessage = null;
    worker.terminate();
    this.#worker = startWorker();
  }
}

/**
 * @param {Worker} worker
 * @param {EngineRequest} request
 * @param {((news: Bytes) => void) | undefined} onNews
 * @param {AbortSignal | undefined} signal
 * @returns {Promise<Reply>} The first that is no news.
 */
function nextReply(worker, request, onNews, signal) {
  return new Promise((resolve, reject) => {
    const abort = () => setTimeout(() => reject(signal?.reason), GRACE);
    signal?.addEventListener("abort", abort);
    worker.onerror = () => reject(new Refusal("this browser cannot start leonapad's engine"));
    worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) => {
      if (data.kind === "news") return signal?.aborted || onNews?.(data.bytes);
      signal?.removeEventListener("abort", abort);
      resolve(data);
    };
    worker.postMessage(request);
  });
}
