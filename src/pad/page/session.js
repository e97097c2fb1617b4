// What follows from an edit, from Run, Stop and Export: colouring, compiling, drawing, and saying how it went.

import { byId, debounced } from "./dom.js";
import { Editor } from "./editor.js";
import { download, Files } from "./files.js";
import { notify } from "./menus.js";
import { offerOutput, showExcerpt, showOutcome, showProblems, showStatus, whileBusy } from "./panels.js";
import { Paper } from "./paper.js";
import { Playback } from "./playback.js";
import { prints, showCard } from "./reference.js";
import * as server from "./server.js";
import { Stage } from "./stage.js";

/** @import { Diagnostic, Draft, Setup } from "./server.js" */

/** The pause in typing after which the text is compiled. */
const TYPING_PAUSE = 300;
/** A text of this many characters is coloured in those pauses too, and not after every key. */
const LONG_TEXT = 50_000;
/** A GIF holds a hundred pictures, so it is kept smaller than the canvas. */
const GIF_SIDE = 800;

/**
 * @param {Draft} a
 * @param {Draft} b
 * @returns {boolean}
 */
const isSame = (a, b) => a.text === b.text && a.language === b.language;

export class Session {
  #live = byId("live", HTMLInputElement);
  #input = byId("input", HTMLTextAreaElement);
  #pause = debounced(TYPING_PAUSE, () => this.#check());
  #isColouring = false;
  /** Whether the next check goes on to draw, if the text compiles. */
  #isRunWanted = false;
  /** Counts the checks, so that one can tell that it has been overtaken. */
  #checks = 0;
  /** @type {AbortController | null} */
  #exporting = null;
  #languages;

  /** @param {Setup} setup */
  constructor({ languages, file, maxSide }) {
    this.#languages = languages;
    this.editor = new Editor(() => this.edited());
    this.files = new Files(this.editor, file, () => this.#loaded());
    this.stage = new Stage(new Paper(byId("canvas", HTMLCanvasElement), maxSide));
    this.playback = new Playback(this.stage, (line) => this.editor.point(this.#isDrawn ? line : null));
  }

  /** @returns {boolean} Whether the canvas shows the text that is in the editor. */
  get #isDrawn() {
    return this.stage.subject !== null && isSame(this.stage.subject.draft, this.files.draft);
  }

  edited() {
    this.files.touch();
    this.#isRunWanted ||= this.#live.checked;
    this.#pause.soon();
    if (this.editor.text.length < LONG_TEXT) void this.#colour();
  }

  async run() {
    this.#pause.cancel();
    this.#isRunWanted = true;
    await this.#check();
  }

  async stop() {
    this.#isRunWanted = false;
    this.playback.pause();
    await this.stage.stop();
  }

  /** @param {string} format */
  async export(format) {
    const [{ draft }, input, { subject }] = [this.files, this.#input.value, this.stage];
    // What did not finish on the canvas is exported as far as it came.
    const stopAfter = this.#isDrawn && subject?.input === input ? subject.stopAfter : null;
    const scene = this.stage.scene({ draft, input, stopAfter }, undefined, format === "gif" ? GIF_SIDE : Infinity);
    const name = `${draft.name.replace(/\.[^.]*$/, "")}.${format}`;
    this.#exporting?.abort();
    const { signal } = (this.#exporting = new AbortController());
    try {
      download(await whileBusy(server.exportAs(format, scene, signal)), name);
    } catch (error) {
      if (!signal.aborted && error instanceof Error) notify(`${name} was not made: ${error.message}`);
    }
  }

  #loaded() {
    const { language } = this.files.draft;
    this.#languages.filter(({ name }) => name === language).forEach(showCard);
    offerOutput(prints(language));
    this.stage.release();
    this.edited();
    void this.run();
  }

  /** Asks for one text at a time, so that fast typing builds no queue. */
  async #colour() {
    if (this.#isColouring) return;
    this.#isColouring = true;
    const { draft } = this.files;
    // The check that follows meets the same failure, and reports it.
    const colouring = await server.colour(draft).catch(() => null);
    this.#isColouring = false;
    if (!isSame(draft, this.files.draft)) await this.#colour();
    else if (colouring) this.editor.colour(colouring);
  }

  async #check() {
    if (this.editor.text.length >= LONG_TEXT) void this.#colour();
    const [{ draft }, check] = [this.files, ++this.#checks];
    const { diagnostics, bytecode } = await whileBusy(server.compile(draft));
    if (check !== this.#checks) return;
    this.#report(draft, diagnostics);
    showExcerpt("bytecode", bytecode);
    if (!this.#isRunWanted) return;
    this.#isRunWanted = false;
    this.playback.pause();
    document.body.classList.toggle("outdated", !bytecode);
    showStatus(bytecode ? "Running…" : "Not run: see the error");
    if (!bytecode) return this.stage.cancel();
    const frame = await this.stage.run(draft, this.#input.value);
    if (!frame) {
      if (check === this.#checks) showStatus("Stopped");
      return;
    }
    this.playback.load(BigInt(frame.segments));
    showOutcome(frame);
    this.#report(draft, [...frame.diagnostics, ...diagnostics]);
  }

  /**
   * @param {Draft} draft
   * @param {Diagnostic[]} diagnostics
   */
  #report(draft, diagnostics) {
    if (!isSame(draft, this.files.draft)) return;
    this.editor.mark(diagnostics);
    showProblems(diagnostics, (line, column) => this.editor.goTo(line, column));
  }
}
