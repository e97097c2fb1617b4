// The lines that the command line has accepted, and how they are run with the program. It sends a `change` event when
// they change, or what is known of them.

import { whileBusy } from "../panels.js";
import * as host from "../host.js";
import { Script } from "./script.js";

/** @import { Diagnostic, Draft, Progress } from "../protocol.js" */
/** @import { RunManner, Session } from "../session.js" */

/**
 * How a line has fared.
 * @typedef {object} Verdict
 * @property {boolean} isKept
 * @property {Diagnostic[]} [remarks] Its errors, or else its warnings.
 * @property {number} [firstLine] Where it starts, as the remarks count lines.
 * @property {string} [refusal] Any other reason not to keep it.
 */

/** @type {(reason: string) => Verdict} */
const refusal = (reason) => ({ isKept: false, refusal: reason });
const OVERTAKEN = refusal("The line was not kept, because the program was changed or run anew.");

/** @type {(diagnostic: Diagnostic) => boolean} */
const isError = ({ severity }) => severity === "error";

/**
 * @param {Progress} progress
 * @returns {boolean} Whether the run came to the end of its text, which is where a further line would go on.
 */
function hasReachedEnd({ phase, exitLine }) {
  return phase === "finished" && exitLine === null;
}

/**
 * @param {Progress | null} ending That of a program that has not reached its end, or none if it does not compile.
 * @returns {string}
 */
function obstacle(ending) {
  if (!ending || ending.phase === "failed") return "the program has an error. Mend that first";
  if (ending.phase === "stopped") return "the program was stopped before that. Let it run to its end first";
  return `line ${ending.exitLine} leaves the program before that`;
}

export class Commands extends EventTarget {
  /** @type {string[]} */
  lines = [];
  /**
   * The first line that an edit of the program has broken. It and those after it are left out until the next edit.
   * @type {{ index: number, error: Diagnostic | null } | null}
   */
  broken = null;
  /**
   * The line that is being tried.
   * @type {string | null}
   */
  #candidate = null;
  /** @type {string | null} */
  #impliedCall = null;
  /**
   * How the program and its lines end, unless something has changed since they were started.
   * @type {Promise<Progress | null> | null}
   */
  #ending = null;
  /** Counts those changes, so that work from before one can be dropped. */
  #changes = 0;
  #session;

  /** @param {Session} session */
  constructor(session) {
    super();
    this.#session = session;
  }

  /** @returns {Script} What is run. */
  get script() {
    const lines = this.lines.slice(0, this.broken?.index);
    return this.scriptOf(this.#candidate === null ? lines : [...lines, this.#candidate]);
  }

  /**
   * @param {string[]} lines
   * @returns {Script}
   */
  scriptOf(lines) {
    return new Script(this.#session.program.draft, lines, this.#impliedCall);
  }

  /** To be called when the last run no longer tells where a line would start. */
  outdate() {
    this.#changes++;
    this.#ending = null;
    this.#candidate = null;
  }

  /** @param {string[]} lines These count from the next run on. */
  replace(lines) {
    this.outdate();
    this.lines = lines;
    this.#setBroken(null);
  }

  /**
   * Runs the program, which compiles, and as many of the lines as still work after it.
   * @param {Diagnostic[]} warnings The program's own.
   * @param {RunManner} manner
   */
  async run(warnings, manner) {
    this.outdate();
    this.#ending = this.#runWhatWorks(warnings, manner);
    await this.#ending;
  }

  /**
   * Runs one more line, and keeps it if it comes to its end.
   * @param {string} line
   * @returns {Promise<Verdict>}
   */
  async attempt(line) {
    if (!this.#ending) await this.#session.runAgain();
    const changes = this.#changes;
    const before = await this.#ending;
    if (changes !== this.#changes) return OVERTAKEN;
    if (!before || !hasReachedEnd(before))
      return refusal(`A command goes on from the program's end, but ${obstacle(before)}.`);
    if (!this.broken) return this.#try(line, before);
    const brokenLine = this.scriptOf(this.lines).starts[this.broken.index];
    return refusal(`Line ${brokenLine} no longer works. Mend the program, or undo or clear the lines.`);
  }

  /**
   * @param {Diagnostic[]} warnings
   * @param {RunManner} manner
   * @returns {Promise<Progress | null>}
   */
  async #runWhatWorks(warnings, manner) {
    const changes = this.#changes;
    const isWanted = () => changes === this.#changes;
    /** @type {Commands["broken"]} */
    let broken = null;
    if (this.lines.length > 0) await this.#findImpliedCall();
    while (isWanted()) {
      // What is broken is told only when the run has ended, since the fault may be the program's own.
      this.broken = broken && { ...broken, error: null };
      const { script } = this;
      const hasLines = script.starts.length > 0;
      const diagnostics = hasLines ? await this.#compile(script.draft) : warnings;
      if (!isWanted()) break;
      let error = diagnostics.find(isError);
      if (!error) {
        // An error with no place is a time-out, which is not worth waiting for twice.
        /** @type {(progress: Progress) => Diagnostic | undefined} */
        const faultOf = (progress) => progress.diagnostics.find((it) => hasLines && isError(it) && it.line !== null);
        const isShown = (/** @type {Progress} */ progress) => !faultOf(progress);
        const ending = await this.#session.start(script.draft, diagnostics, { ...manner, isShown });
        if (!ending || !isWanted()) return ending;
        error = faultOf(ending);
        if (!error) {
          this.#setBroken(ending.phase === "finished" ? broken : this.broken);
          return ending;
        }
        manner = { ...manner, waitsSkipped: ending.waits };
      }
      broken = { index: Math.max(0, script.culpritOf(error)), error };
    }
    return null;
  }

  /**
   * @param {string} line
   * @param {Progress} before
   * @returns {Promise<Verdict>}
   */
  async #try(line, before) {
    const session = this.#session;
    const changes = this.#changes;
    await this.#findImpliedCall();
    const script = this.scriptOf([...this.lines, line]);
    const diagnostics = await this.#compile(script.draft);
    if (changes !== this.#changes) return OVERTAKEN;
    const firstLine = script.starts[this.lines.length];
    if (diagnostics.some(isError)) return { isKept: false, remarks: diagnostics.filter(isError), firstLine };

    this.#candidate = line;
    session.runner.forgetAnswers(before.linesRead);
    /** @type {(progress: Progress) => boolean} */
    const isShown = (progress) => (session.runner.isRunning ? isPast(progress, before) : hasReachedEnd(progress));
    const manner = { isByUser: true, from: before, waitsSkipped: before.waits, isShown };
    const ending = await session.start(script.draft, diagnostics, manner);
    if (!ending || changes !== this.#changes) return OVERTAKEN;
    this.#candidate = null;
    if (hasReachedEnd(ending)) {
      this.lines = [...this.lines, line];
      this.#ending = Promise.resolve(ending);
      this.#setBroken(null);
      const remarks = [...diagnostics, ...ending.diagnostics].filter((it) => it.line !== null && it.line >= firstLine);
      return { isKept: true, remarks, firstLine };
    }
    // The engine keeps only the latest run, so the one before must be made again.
    void session.runAgain({ waitsSkipped: before.waits });
    if (ending.phase === "failed") return { isKept: false, remarks: ending.diagnostics.filter(isError), firstLine };
    const reason = ending.phase === "stopped" ? "it was stopped" : "it leaves the program, so no line could follow it";
    return refusal(`The line was not kept, because ${reason}.`);
  }

  async #findImpliedCall() {
    this.#impliedCall = await whileBusy(host.impliedCall(this.#session.program.draft)).catch(() => null);
  }

  /**
   * @param {Draft} draft
   * @returns {Promise<Diagnostic[]>}
   */
  async #compile(draft) {
    return (await whileBusy(host.compile(draft))).diagnostics;
  }

  /** @param {Commands["broken"]} broken */
  #setBroken(broken) {
    this.broken = broken;
    this.dispatchEvent(new Event("change"));
  }
}

/**
 * @param {Progress} progress Of a run that is under way.
 * @param {Progress} before
 * @returns {boolean} Whether it has got further than the run before, so that nothing is seen to be done twice.
 */
function isPast({ phase, hasWaited, segments }, before) {
  return phase === "asking" || hasWaited || BigInt(segments) > BigInt(before.segments);
}
