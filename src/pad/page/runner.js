// Starts a run on the server, follows it until it ends, and asks the user for its input.

import { byId, onClick, sleep } from "./dom.js";
import { openPanel, whileBusy } from "./panels.js";
import { seed } from "./share/seed.js";
import * as host from "./host.js";

/** @import { Draft, Progress } from "./protocol.js" */

const LOOK_EVERY = 150;

export class Runner {
  /** The number of the latest run. */
  id = 0;
  isRunning = false;
  #form = byId("prompt", HTMLFormElement);
  #answerField = byId("answer", HTMLInputElement);
  /**
   * What the user has answered. While the text is edited, the same answers serve again.
   * @type {string[]}
   */
  #answers = [];
  /** How many lines the run had read when it last asked. */
  #askedAfter = -1;
  #isStopWanted = false;
  /** @type {AbortController | null} */
  #request = null;

  constructor() {
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#answer(this.#answerField.value);
    });
    onClick("end-input", () => this.#answer(null));
  }

  /** @returns {string[]} The lines that a program reads before it asks. */
  get input() {
    const prepared = byId("input", HTMLTextAreaElement).value;
    const lines = prepared === "" ? [] : prepared.replace(/\n$/, "").split("\n");
    return [...lines, ...this.#answers];
  }

  forgetAnswers() {
    this.#answers = [];
  }

  /**
   * @param {Draft} draft
   * @param {boolean} isByUser If so, `wait` takes time, and a question may take the keyboard from the editor.
   * @param {(run: number, progress: Progress) => void} onProgress Its last call tells how the run ended.
   */
  async run(draft, isByUser, onProgress) {
    this.cancel();
    const id = ++this.id;
    const request = new AbortController();
    this.#request = request;
    this.isRunning = true;
    this.#isStopWanted = false;
    this.#askedAfter = -1;
    const isUnderWay = () => this.#request === request;
    void this.#follow(id, isUnderWay, (progress) => {
      onProgress(id, progress);
      if (progress.phase === "asking") this.#ask(progress.linesRead, isByUser);
    });
    try {
      const order = { run: id, draft, input: this.input, seed: seed.value, isPaced: isByUser };
      const ending = await whileBusy(host.run(order, request.signal));
      if (!isUnderWay()) return;
      this.#end();
      onProgress(id, ending);
    } catch (error) {
      if (!isUnderWay()) return;
      this.#end();
      throw error;
    }
  }

  /** Ends the run, and keeps what it has. */
  async stop() {
    if (!this.isRunning) return;
    this.#isStopWanted = true;
    await host.stop(this.id);
  }

  /** Drops the run. */
  cancel() {
    this.#request?.abort();
    this.#end();
  }

  #end() {
    this.#request = null;
    this.isRunning = false;
    this.#hidePrompt();
  }

  /**
   * @param {number} id
   * @param {() => boolean} isUnderWay
   * @param {(progress: Progress) => void} onProgress
   */
  async #follow(id, isUnderWay, onProgress) {
    for (await sleep(LOOK_EVERY); isUnderWay(); await sleep(LOOK_EVERY)) {
      // If the server is gone, the run's own request reports it.
      const progress = await host.progress(id).catch(() => null);
      if (!isUnderWay() || (progress?.phase !== "running" && progress?.phase !== "asking")) continue;
      onProgress(progress);
      // The first request to stop may have overtaken the run.
      if (this.#isStopWanted) await this.stop();
    }
  }

  /**
   * @param {number} linesRead
   * @param {boolean} mayTakeFocus
   */
  #ask(linesRead, mayTakeFocus) {
    if (linesRead <= this.#askedAfter) return;
    const hasJustAnswered = this.#askedAfter >= 0;
    this.#askedAfter = linesRead;
    openPanel("output");
    this.#form.hidden = false;
    document.body.classList.add("asking");
    const output = byId("output", HTMLElement);
    output.scrollTop = output.scrollHeight;
    if (mayTakeFocus || hasJustAnswered) this.#answerField.focus();
  }

  #hidePrompt() {
    if (this.#form.contains(document.activeElement)) byId("output", HTMLElement).focus();
    this.#form.hidden = true;
    document.body.classList.remove("asking");
  }

  /** @param {string | null} line `null` ends the input. */
  async #answer(line) {
    if (line !== null) this.#answers.push(line);
    this.#answerField.value = "";
    document.body.classList.remove("asking");
    await host.answer(this.id, line);
  }
}
