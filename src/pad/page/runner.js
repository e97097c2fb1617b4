// Starts a run on the host, follows it until it ends, and asks the user for its input.

import { byId, onClick, sleep } from "./dom.js";
import { openPanel, whileBusy } from "./panels.js";
import { seed } from "./share/seed.js";
import * as host from "./host.js";

/** @import { Draft, Progress } from "./protocol.js" */

/** The milliseconds between two looks at a run. One that `wait` has made into an animation gets a look for each frame. */
const LOOK_EVERY = 150;
const FRAME_TIME = 15;
/** The first look comes early, to catch the start of an animation. */
const FIRST_LOOK = 40;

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
  #hasInputEnded = false;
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

  /** @param {number} linesRead So many of the first lines of input stay. */
  forgetAnswers(linesRead = 0) {
    const lines = this.input.length;
    this.#answers = this.#answers.slice(0, Math.max(0, this.#answers.length - (lines - linesRead)));
    this.#hasInputEnded &&= linesRead > lines;
  }

  /**
   * @param {Draft} draft
   * @param {object} manner
   * @param {boolean} [manner.isByUser] If so, `wait` takes time, and a question may take the keyboard from the editor.
   * @param {number} [manner.waitsSkipped] So many of the first `wait`s take no time.
   * @param {(run: number, progress: Progress) => void} onProgress Its last call tells how the run ended.
   * @returns {Promise<Progress | null>} How the run ended, unless it was dropped.
   */
  async run(draft, { isByUser = false, waitsSkipped = 0 }, onProgress) {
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
      const input = { input: this.input, hasInputEnded: this.#hasInputEnded };
      const order = { run: id, draft, ...input, seed: seed.value, isPaced: isByUser, waitsSkipped };
      const ending = await whileBusy(host.run(order, request.signal));
      if (!isUnderWay()) return null;
      this.#end();
      onProgress(id, ending);
      return ending;
    } catch (error) {
      if (!isUnderWay()) return null;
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
    const since = performance.now();
    let pause = FIRST_LOOK;
    for (await sleep(pause); isUnderWay(); await sleep(pause)) {
      // If the server is gone, the run's own request reports it.
      const progress = await host.progress(id).catch(() => null);
      const isEarly = performance.now() - since < LOOK_EVERY;
      pause = progress?.hasWaited && progress.phase === "running" ? FRAME_TIME : isEarly ? FIRST_LOOK : LOOK_EVERY;
      if (!isUnderWay() || (progress?.phase !== "running" && progress?.phase !== "asking")) continue;
      // A run that is about to end would only flicker.
      if (!isEarly || progress.hasWaited || progress.phase === "asking") onProgress(progress);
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
    if (line === null) this.#hasInputEnded = true;
    else this.#answers.push(line);
    this.#answerField.value = "";
    document.body.classList.remove("asking");
    await host.answer(this.id, line);
  }
}
