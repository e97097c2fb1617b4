// What follows from an edit, from Run and from Stop: compiling, running, and saying how it went.
// It sends `leave` before the first run of another program, and `point` with the place of the current command.

import { Paper } from "./canvas/paper.js";
import { Playback } from "./canvas/playback.js";
import { Stage } from "./canvas/stage.js";
import { Commands } from "./command/commands.js";
import { byId, debounced, onClick } from "./dom.js";
import { attachColourer, LONG_TEXT } from "./editor/colourer.js";
import { Problems } from "./editor/problems.js";
import { Typist } from "./editor/typist.js";
import { offerOutput, showExcerpt, showProgress, showStatus, whileBusy } from "./panels.js";
import { Runner } from "./runner.js";
import { seed } from "./share/seed.js";
import * as host from "./host.js";

/** @import { Point } from "./canvas/camera.js" */
/** @import { ProgramDocument } from "./files/document.js" */
/** @import { Diagnostic, Draft, Place, Progress } from "./protocol.js" */

/**
 * @typedef {object} RunManner
 * @property {boolean} [isByUser] Whether Run was pressed or a line entered. Then the turtle is seen to walk.
 * @property {Progress} [from] The end of a run that this one repeats before it goes on.
 * @property {number} [waitsSkipped] So many of the first `wait`s take no time.
 * @property {(progress: Progress) => boolean} [isShown]
 */

/** A program that took less than this many milliseconds to run is run again at every key. */
const QUICK = 100;
/** A slower one waits for a pause in the typing that is as long as it took, but no longer than this. */
const LONGEST_PAUSE = 400;
/** The status while an error waits. */
const HALF_TYPED = "Not run yet";

/**
 * @param {Draft | undefined} a
 * @param {Draft} b
 * @returns {boolean}
 */
const isSame = (a, b) => a?.text === b.text && a.language === b.language;

export class Session extends EventTarget {
  runner = new Runner();
  commands = new Commands(this);
  /** Whether the canvas has something to show even for a text that has never compiled. */
  hasTarget = false;
  #hasRunSinceLoad = false;
  #live = byId("live", HTMLInputElement);
  #pause = debounced(0, () => this.#check());
  /** The milliseconds that the last run took by the engine's clock. A browser that is slow to ask is no reason to wait. */
  #cost = 0;
  /**
   * The run that is to follow the next check, if the text compiles.
   * @type {RunManner | null}
   */
  #wanted = null;
  /** Counts the checks, so that an outdated one can be dropped. */
  #checks = 0;
  /**
   * Shows the outcome of a half-typed text, which is kept back until the typing is over.
   * @type {(() => void) | null}
   */
  #keptBack = null;
  /**
   * An example from the reference, which is on the canvas in place of the text's drawing.
   * @type {Draft | null}
   */
  #example = null;

  /**
   * @param {ProgramDocument} program
   * @param {number} maxSide
   */
  constructor(program, maxSide) {
    super();
    this.program = program;
    this.editor = program.editor;
    this.stage = new Stage(new Paper(byId("canvas", HTMLCanvasElement), maxSide));
    this.playback = new Playback(this.stage, (place) => this.#point(this.#isDrawn ? place : null));
    this.typist = new Typist(this.editor);
    this.problems = new Problems(this.editor, this.typist);
    attachColourer(program);
    this.editor.addEventListener("edit", () => this.#edited());
    this.typist.addEventListener("rest", () => {
      this.#keptBack?.();
      this.#keptBack = null;
      this.#showIfOutdated();
    });
    byId("input", HTMLElement).addEventListener("input", () => {
      this.runner.forgetAnswers();
      this.#edited();
    });
    onClick("end-example", () => this.runAgain());
    seed.addEventListener("change", () => this.runAgain());
    program.addEventListener("load", () => this.#loaded());
    this.stage.addEventListener("show", () => this.#showIfOutdated());
    this.stage.addEventListener("forgotten", () => this.runAgain());
  }

  /** @returns {Draft} The text in the editor, and after it the lines of the command line. */
  get draft() {
    return this.commands.script.draft;
  }

  /** @returns {boolean} Whether the canvas shows the latest run, and that is of the present draft. */
  get #isDrawn() {
    const { shown } = this.stage;
    return shown?.run === this.runner.id && isSame(shown.draft, this.draft);
  }

  /** Runs from the start, and asks for input anew. */
  async run() {
    this.runner.forgetAnswers();
    await this.runAgain({ isByUser: true });
  }

  /** @param {string} text An example to run, while the editor stays as it is. */
  async tryOut(text) {
    const example = { ...this.program.draft, text };
    this.#wanted = null;
    this.#keptBack = null;
    this.playback.pause();
    this.#setExample(example);
    this.stage.paper.canvas.parentElement?.scrollIntoView({ block: "nearest" });
    await this.start(example, [], { isByUser: true });
  }

  async stop() {
    this.#wanted = null;
    this.playback.pause();
    if (this.runner.isRunning) await this.runner.stop();
    else this.stage.stop();
  }

  /** @param {Point} point On the canvas, from its centre. */
  async goToStroke(point) {
    if (!this.#isDrawn) return;
    const place = await this.stage.pick(point);
    if (!this.#isDrawn) return;
    const isInEditor = this.#point(place);
    // On a touch screen, the focus would bring up a keyboard over the drawing.
    if (place && isInEditor && matchMedia("(pointer: fine)").matches) this.editor.goTo(place.line, place.column);
  }

  /** @param {RunManner} manner */
  async runAgain(manner = {}) {
    this.commands.outdate();
    this.typist.stop();
    this.#setExample(null);
    this.#keptBack = null;
    this.#pause.cancel();
    this.#wanted = manner;
    this.#showIfOutdated();
    await this.#check();
  }

  /**
   * @param {Place | null} place
   * @returns {boolean} Whether it is in the editor, and not in a line of the command line.
   */
  #point(place) {
    const isInEditor = place !== null && this.commands.script.isInProgram(place.line);
    this.editor.point(isInEditor ? place : null);
    this.dispatchEvent(new CustomEvent("point", { detail: place }));
    return isInEditor;
  }

  #edited() {
    if (this.#live.checked) this.#wanted = {};
    this.commands.outdate();
    this.playback.skip();
    this.#setExample(null);
    this.#keptBack = null;
    this.#showIfOutdated();
    const cost = this.editor.text.length < LONG_TEXT ? this.#cost : Infinity;
    this.#pause.soon(cost < QUICK ? 0 : Math.min(cost, LONGEST_PAUSE));
  }

  #loaded() {
    const { language } = this.program;
    offerOutput(language.prints);
    this.dispatchEvent(new Event("leave"));
    this.runner.forgetAnswers();
    this.stage.frameAnew(language);
    this.#hasRunSinceLoad = false;
    void this.runAgain();
  }

  /** @param {Draft | null} example */
  #setExample(example) {
    if (example === this.#example) return;
    this.#example = example;
    this.commands.outdate();
    byId("end-example", HTMLElement).hidden = !example;
    this.runner.cancel();
    this.runner.forgetAnswers();
    this.stage.frameAnew(this.program.language);
  }

  #showIfOutdated() {
    const isAboutToFollow = this.#live.checked && this.typist.isTyping;
    document.body.classList.toggle("outdated", !this.#isDrawn && !isAboutToFollow && !this.#example);
  }

  async #check() {
    const { draft } = this.program;
    const check = ++this.#checks;
    const { diagnostics, bytecode } = await whileBusy(host.compile(draft));
    if (check !== this.#checks || !isSame(draft, this.program.draft)) return;
    this.problems.report(diagnostics);
    showExcerpt("bytecode", bytecode);
    const manner = this.#wanted;
    if (!manner) return;
    this.#wanted = null;
    this.playback.pause();
    if (bytecode) return this.commands.run(diagnostics, manner);
    this.runner.cancel();
    showStatus(HALF_TYPED);
    this.#showOrKeepBack(
      diagnostics.every((fault) => this.problems.waits(fault)),
      () => showStatus("Not run: see the error"),
    );
    if (this.hasTarget && !this.#hasRunSinceLoad) await this.#showBareCanvas(draft);
  }

  /** @param {Draft} draft It does not compile, so an empty program stands in for it. */
  async #showBareCanvas(draft) {
    await this.runner.run({ ...draft, text: "" }, {}, (run, progress) => this.stage.follow({ run, draft, progress }));
  }

  /**
   * @param {Draft} draft
   * @param {Diagnostic[]} warnings From compiling it.
   * @param {RunManner} manner
   * @returns {Promise<Progress | null>} How the run ended, unless another has taken its place.
   */
  async start(draft, warnings, manner) {
    let seen = manner.from ?? null;
    this.playback.pause();
    if (!this.typist.isTyping) showStatus("Running…");
    this.playback.load(null);
    this.stage.letGo();
    this.#hasRunSinceLoad = true;
    const running = this.runner.run(draft, manner, (run, progress) => {
      this.#cost = progress.milliseconds;
      if (manner.isShown?.(progress) === false) return;
      // A warning that predicted the run's error would only repeat it.
      const error = progress.diagnostics.find(({ severity }) => severity === "error");
      const others = warnings.filter(({ line, column }) => line !== error?.line || column !== error?.column);
      const hasEnded = !this.runner.isRunning;
      const { script } = this.commands;
      const inProgram = [...progress.diagnostics, ...others].filter(({ line }) => script.isInProgram(line));
      if (hasEnded && isSame(draft, script.draft)) this.problems.report(inProgram);
      // While a run goes on, a warning is all that tells of the error to come.
      const faults = hasEnded ? [error] : warnings;
      const mayBeHalfTyped = faults.some((fault) => fault && this.problems.waits(fault));
      const wouldWipe = this.typist.isInMidLine && !progress.bounds && Boolean(this.stage.shown?.progress.bounds);
      if (mayBeHalfTyped) showStatus(HALF_TYPED);
      else showProgress(progress);
      this.#showOrKeepBack(mayBeHalfTyped || wouldWipe, () => {
        showProgress(progress);
        if (hasEnded && manner.isByUser) return this.playback.walk({ run, draft, progress }, seen);
        seen = progress;
        this.stage.follow({ run, draft, progress });
        if (hasEnded) this.playback.load(progress);
      });
    });
    this.#showIfOutdated();
    return running.catch((error) => {
      showStatus("Not run");
      throw error;
    });
  }

  /**
   * @param {boolean} isBadNews
   * @param {() => void} show
   */
  #showOrKeepBack(isBadNews, show) {
    this.#keptBack = isBadNews && this.typist.isTyping ? show : null;
    if (!this.#keptBack) show();
  }
}
