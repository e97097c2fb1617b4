// What follows from an edit, from Run and from Stop: compiling, running, and saying how it went.

import { Paper } from "./canvas/paper.js";
import { Playback } from "./canvas/playback.js";
import { Stage } from "./canvas/stage.js";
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
/** @import { Diagnostic, Draft } from "./protocol.js" */

/** A program that took less than this many milliseconds to compile and run is run again at every key. */
const QUICK = 100;
/** A slower one waits for a pause in the typing that is as long as it took, but no longer than this. */
const LONGEST_PAUSE = 400;

/**
 * @param {Draft | undefined} a
 * @param {Draft} b
 * @returns {boolean}
 */
const isSame = (a, b) => a?.text === b.text && a.language === b.language;

export class Session {
  runner = new Runner();
  #live = byId("live", HTMLInputElement);
  #pause = debounced(0, () => this.#check());
  /** The milliseconds that the last text took to compile and run. */
  #cost = 0;
  /**
   * Who has asked for a run after the next check, if the text compiles.
   * @type {"nobody" | "page" | "user"}
   */
  #runWantedBy = "nobody";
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
    this.program = program;
    this.editor = program.editor;
    this.stage = new Stage(new Paper(byId("canvas", HTMLCanvasElement), maxSide));
    this.playback = new Playback(this.stage, (place) => this.editor.point(this.#isDrawn ? place : null));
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
    onClick("end-example", () => this.#runFor("page"));
    seed.addEventListener("change", () => this.#runFor("page"));
    program.addEventListener("load", () => this.#loaded());
    this.stage.addEventListener("show", () => this.#showIfOutdated());
    this.stage.addEventListener("forgotten", () => this.#runFor("page"));
  }

  /** @returns {boolean} Whether the canvas shows the latest run, and that is of the text in the editor. */
  get #isDrawn() {
    const { shown } = this.stage;
    return shown?.run === this.runner.id && isSame(shown.draft, this.program.draft);
  }

  /** Runs from the start, and asks for input anew. */
  async run() {
    this.runner.forgetAnswers();
    await this.#runFor("user");
  }

  /** @param {string} text An example to run, while the editor stays as it is. */
  async tryOut(text) {
    const example = { ...this.program.draft, text };
    this.#runWantedBy = "nobody";
    this.#keptBack = null;
    this.playback.pause();
    this.#setExample(example);
    this.stage.paper.canvas.parentElement?.scrollIntoView({ block: "nearest" });
    await this.#start(example, [], true);
  }

  async stop() {
    this.#runWantedBy = "nobody";
    this.playback.pause();
    if (this.runner.isRunning) await this.runner.stop();
    else this.stage.stop();
  }

  /** @param {Point} point On the canvas, from its centre. */
  async goToStroke(point) {
    if (!this.#isDrawn) return;
    const place = await this.stage.pick(point);
    if (!this.#isDrawn) return;
    this.editor.point(place);
    // On a touch screen, the focus would bring up a keyboard over the drawing.
    if (place && matchMedia("(pointer: fine)").matches) this.editor.goTo(place.line, place.column);
  }

  /** @param {"page" | "user"} who */
  async #runFor(who) {
    this.typist.stop();
    this.#setExample(null);
    this.#keptBack = null;
    this.#pause.cancel();
    this.#runWantedBy = who;
    this.#showIfOutdated();
    await this.#check();
  }

  #edited() {
    if (this.#live.checked) this.#runWantedBy = "page";
    this.#setExample(null);
    this.#keptBack = null;
    this.#showIfOutdated();
    const cost = this.editor.text.length < LONG_TEXT ? this.#cost : Infinity;
    this.#pause.soon(cost < QUICK ? 0 : Math.min(cost, LONGEST_PAUSE));
  }

  #loaded() {
    const { language } = this.program;
    offerOutput(language.prints);
    this.runner.forgetAnswers();
    this.stage.frameAnew(language);
    void this.#runFor("page");
  }

  /** @param {Draft | null} example */
  #setExample(example) {
    if (example === this.#example) return;
    this.#example = example;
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
    const since = performance.now();
    const { diagnostics, bytecode } = await whileBusy(host.compile(draft));
    if (check !== this.#checks || !isSame(draft, this.program.draft)) return;
    this.#cost = performance.now() - since;
    this.problems.report(diagnostics);
    showExcerpt("bytecode", bytecode);
    const who = this.#runWantedBy;
    if (who === "nobody") return;
    this.#runWantedBy = "nobody";
    this.playback.pause();
    if (bytecode) return this.#start(draft, diagnostics, who === "user");
    this.runner.cancel();
    this.#showOrKeepBack(
      diagnostics.every((fault) => this.problems.waits(fault)),
      () => showStatus("Not run: see the error"),
    );
  }

  /**
   * @param {Draft} draft
   * @param {Diagnostic[]} warnings From compiling it.
   * @param {boolean} isByUser Whether Run was pressed.
   */
  async #start(draft, warnings, isByUser) {
    if (!this.typist.isTyping) showStatus("Running…");
    this.playback.load(null);
    this.stage.letGo();
    const compiling = this.#cost;
    const running = this.runner.run(draft, isByUser, (run, progress) => {
      this.#cost = compiling + progress.milliseconds;
      // A warning that predicted the run's error would only repeat it.
      const error = progress.diagnostics.find(({ severity }) => severity === "error");
      const others = warnings.filter(({ line, column }) => line !== error?.line || column !== error?.column);
      const hasEnded = !this.runner.isRunning;
      if (hasEnded && isSame(draft, this.program.draft)) this.problems.report([...progress.diagnostics, ...others]);
      // While a run goes on, a warning is all that tells of the error to come.
      const faults = hasEnded ? [error] : warnings;
      const mayBeHalfTyped = faults.some((fault) => fault && this.problems.waits(fault));
      const wouldWipe = this.typist.isInMidLine && !progress.bounds && Boolean(this.stage.shown?.progress.bounds);
      if (!mayBeHalfTyped) showProgress(progress);
      this.#showOrKeepBack(mayBeHalfTyped || wouldWipe, () => {
        showProgress(progress);
        this.stage.follow({ run, draft, progress });
        if (hasEnded) this.playback.load(progress);
      });
    });
    this.#showIfOutdated();
    await running.catch((error) => {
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
