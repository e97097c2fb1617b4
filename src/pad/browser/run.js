// The page's run. It goes on in one worker, which posts news of it. The news is kept here, so that other workers can
// draw the run, even once its own has been ended.

import { encodeJson, splitAnswer } from "../page/bytes.js";
import { OverLimit } from "./lane.js";

/** @import { Diagnostic, Draft, Progress } from "../page/protocol.js" */
/** @import { Bytes } from "../page/bytes.js" */
/** @import { Ask, Lane } from "./lane.js" */

/** @typedef {{ page: number, run: number, draft: Draft, input: string[] }} Order The fields of a `run` request. */
/** @typedef {{ number: number, kept: number, file: Bytes }} News It replaces the recording from entry `kept` on. */

/** @type {Progress} */
const NOT_BEGUN = {
  phase: "running",
  diagnostics: [],
  printed: { text: "", isCut: false },
  linesRead: 0,
  waits: 0,
  hasWaited: false,
  exitLine: null,
  segments: "0",
  milliseconds: 0,
  bounds: null,
  widest: 0,
  turtle: { x: 0, y: 0, heading: 0 },
  revision: 0,
};

/**
 * @param {OverLimit} error
 * @returns {Diagnostic}
 */
export function limitError({ message }) {
  const nowhere = { line: null, column: 0, end_line: 0, end_column: 0 };
  return { severity: "error", kind: "LimitError", message, help: null, labels: [], trace: [], ...nowhere };
}

export class Run {
  progress = NOT_BEGUN;
  /** @type {Order & { hasInputEnded?: boolean, linesRepeated?: number }} */
  #order;
  /**
   * All that a worker needs to catch up. News that later news has replaced whole is dropped.
   * @type {News[]}
   */
  #news = [];
  #newsCount = 0;
  /**
   * What each worker that follows the run has been told: which order, and how much of the news.
   * @type {WeakMap<Worker, { order: Order, newsCount: number }>}
   */
  #followers = new WeakMap();
  #stopping = new AbortController();
  /** Whether the run has ended without saying so itself. */
  #isCutOff = false;
  #onAnswer = () => {};

  /** @param {Order} order */
  constructor(order) {
    this.id = order.run;
    this.#order = order;
  }

  /**
   * A run that asks for input ends there, and is repeated with the answer.
   * @param {Lane} lane
   * @returns {Promise<Progress>} How it has ended.
   */
  async execute(lane) {
    const { signal } = this.#stopping;
    signal.addEventListener("abort", () => this.#onAnswer());
    try {
      for (;;) {
        const answered = new Promise((resolve) => (this.#onAnswer = () => resolve(null)));
        await lane.use((ask) => ask("run", encodeJson(this.#order), (news) => this.#take(news)), signal);
        if (this.progress.phase !== "asking" && this.progress.phase !== "running") return this.progress;
        await answered;
      }
    } catch (error) {
      this.#isCutOff = true;
      if (signal.aborted) return (this.progress = { ...this.progress, phase: "stopped" });
      if (!(error instanceof OverLimit)) throw error;
      const diagnostics = [limitError(error), ...this.progress.diagnostics];
      return (this.progress = { ...this.progress, phase: "failed", diagnostics });
    }
  }

  /** @param {string | null} line `null` ends the input. */
  answer(line) {
    if (this.progress.phase !== "asking") return;
    const { input } = this.#order;
    const more = line === null ? { hasInputEnded: true } : { input: [...input, line] };
    this.#order = { ...this.#order, ...more, linesRepeated: this.progress.linesRead + 1 };
    this.progress = { ...this.progress, phase: "running" };
    this.#onAnswer();
  }

  stop() {
    this.#stopping.abort();
  }

  /**
   * Brings a worker up to date with the run.
   * @param {Ask} ask
   * @param {Worker} worker
   */
  async tell(ask, worker) {
    let follower = this.#followers.get(worker);
    if (follower?.order !== this.#order) {
      follower = { order: this.#order, newsCount: 0 };
      await ask("follow", encodeJson(follower.order));
      this.#followers.set(worker, follower);
    }
    for (const { number, file } of [...this.#news]) {
      if (number <= follower.newsCount) continue;
      await ask("news", file);
      follower.newsCount = number;
    }
    if (this.#isCutOff) await ask("stop", encodeJson({ page: this.#order.page, run: this.id }));
  }

  /** @param {Bytes} bytes */
  #take(bytes) {
    const { header, file } = splitAnswer(bytes);
    const { progress, kept } = /** @type {{ progress: Progress, kept: number }} */ (header);
    this.progress = progress;
    this.#news = [...this.#news.filter((older) => older.kept < kept), { number: ++this.#newsCount, kept, file }];
  }
}
