// What follows from an edit, from Run and from Stop: colouring, compiling, running, and saying how it went.

import { Paper } from "./canvas/paper.js";
import { Playback } from "./canvas/playback.js";
import { Stage } from "./canvas/stage.js";
import { byId, debounced } from "./dom.js";
import { showCard } from "./editor/help.js";
import { offerOutput, showExcerpt, showProblems, showProgress, showStatus, whileBusy } from "./panels.js";
import { Runner } from "./runner.js";
import { seed } from "./share/seed.js";
import * as host from "./host.js";

/** @import { Point } from "./canvas/camera.js" */
/** @import { ProgramDocument } from "./files/document.js" */
/** @import { Diagnostic, Draft } from "./protocol.js" */

/** The pause in typing after which the text is compiled. */
const TYPING_PAUSE = 300;
/** A text of this many characters is coloured in those pauses too, and not after every key. */
const LONG_TEXT = 20_000;

/**
 * @param {Draft | undefined} a
 * @param {Draft} b
 * @returns {boolean}
 */
const isSame = (a, b) => a?.text === b.text && a.language === b.language;

export class Session {
  runner = new Runner();
  #live = byId("live", HTMLInputElement);
  #pause = debounced(TYPING_PAUSE, () => this.#check());
  #isColouring = false;
  /**
   * Who has asked for a run after the next check, if the text compiles.
   * @type {"nobody" | "page" | "user"}
   */
  #runWantedBy = "nobody";
  /** Counts the checks, so that an outdated one can be dropped. */
  #checks = 0;

  /**
   * @param {ProgramDocument} program
   * @param {number} maxSide
   */
  constructor(program, maxSide) {
    this.program = program;
    this.editor = program.editor;
    this.stage = new Stage(new Paper(byId("canvas", HTMLCanvasElement), maxSide));
    this.playback = new Playback(this.stage, (place) => this.editor.point(this.#isDrawn ? place : null));
    this.editor.addEventListener("edit", () => this.#edited());
    byId("input", HTMLElement).addEventListener("input", () => {
      this.runner.forgetAnswers();
      this.#edited();
    });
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
    this.#pause.cancel();
    this.#runWantedBy = who;
    await this.#check();
  }

  #edited() {
    if (this.#live.checked) this.#runWantedBy = "page";
    this.#showIfOutdated();
    this.#pause.soon();
    if (this.editor.text.length < LONG_TEXT) void this.#colour();
  }

  #loaded() {
    const { language } = this.program;
    showCard(language);
    offerOutput(language.prints);
    this.runner.forgetAnswers();
    this.stage.paper.axes = language.axes;
    this.stage.frameAnew();
    this.#edited();
    void this.#runFor("page");
  }

  #showIfOutdated() {
    document.body.classList.toggle("outdated", !this.#isDrawn);
  }

  /** Asks for one text at a time, so that fast typing builds no queue. */
  async #colour() {
    if (this.#isColouring) return;
    this.#isColouring = true;
    const { draft } = this.program;
    // The check that follows meets the same failure, and reports it.
    const colouring = await host.colour(draft).catch(() => null);
    this.#isColouring = false;
    if (!isSame(draft, this.program.draft)) await this.#colour();
    else if (colouring) this.editor.lines.colour(colouring);
  }

  async #check() {
    if (this.editor.text.length >= LONG_TEXT) void this.#colour();
    const { draft } = this.program;
    const check = ++this.#checks;
    const { diagnostics, bytecode } = await whileBusy(host.compile(draft));
    if (check !== this.#checks) return;
    this.#report(draft, diagnostics);
    showExcerpt("bytecode", bytecode);
    const who = this.#runWantedBy;
    if (who === "nobody") return;
    this.#runWantedBy = "nobody";
    this.playback.pause();
    if (bytecode) return this.#start(draft, diagnostics, who === "user");
    this.runner.cancel();
    showStatus("Not run: see the error");
  }

  /**
   * @param {Draft} draft
   * @param {Diagnostic[]} warnings From compiling it.
   * @param {boolean} isByUser
   */
  async #start(draft, warnings, isByUser) {
    showStatus("Running…");
    this.playback.load(null);
    this.stage.letGo();
    const running = this.runner.run(draft, isByUser, (run, progress) => {
      showProgress(progress);
      this.stage.follow({ run, draft, progress });
      if (this.runner.isRunning) return;
      this.playback.load(progress);
      // A warning that predicted the run's error would only repeat it.
      const error = progress.diagnostics.find(({ severity }) => severity === "error");
      const others = warnings.filter(({ line, column }) => line !== error?.line || column !== error?.column);
      this.#report(draft, [...progress.diagnostics, ...others]);
    });
    this.#showIfOutdated();
    await running.catch((error) => {
      showStatus("Not run");
      throw error;
    });
  }

  /**
   * @param {Draft} draft
   * @param {Diagnostic[]} diagnostics
   */
  #report(draft, diagnostics) {
    if (!isSame(draft, this.program.draft)) return;
    this.editor.lines.report(diagnostics);
    showProblems(diagnostics, (line, column) => this.editor.goTo(line, column));
  }
}
