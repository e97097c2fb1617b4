// A program with lines of the command line after it. That is all there is to a command: the engine keeps no turtle
// between two runs, so the whole script is run again, with the same seed and the same input.

/** @import { Diagnostic, Draft } from "../protocol.js" */

/**
 * @param {string} text
 * @returns {string} With a line end after its last line.
 */
function ended(text) {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/**
 * @param {string} text
 * @returns {number}
 */
function lineEnds(text) {
  return text.split("\n").length - 1;
}

export class Script {
  /**
   * The number of each command's first line. They count on from the program's.
   * @type {number[]}
   */
  starts = [];
  #lastOfProgram = Infinity;

  /**
   * @param {Draft} program
   * @param {string[]} commands
   * @param {string | null} impliedCall What the program runs only while it has no statements, and so must spell out.
   */
  constructor(program, commands, impliedCall) {
    /** @type {Draft} */
    this.draft = program;
    if (commands.length === 0) return;
    const head = ended(program.text) + ended(impliedCall ?? "");
    this.#lastOfProgram = lineEnds(ended(program.text));
    let line = lineEnds(head) + 1;
    for (const command of commands) {
      this.starts.push(line);
      line += lineEnds(command) + 1;
    }
    this.draft = { ...program, text: `${head}${commands.join("\n")}\n` };
  }

  /**
   * @param {number | null} line
   * @returns {boolean} What has no line is the program's too.
   */
  isInProgram(line) {
    return line === null || line <= this.#lastOfProgram;
  }

  /**
   * @param {number | null} line
   * @returns {number} The index of the command that has that line, or -1.
   */
  commandAt(line) {
    return this.starts.findLastIndex((start) => line !== null && start <= line);
  }

  /**
   * @param {Diagnostic} fault
   * @returns {number} The index of the command that was under way, or -1 if that cannot be told.
   */
  culpritOf({ line, trace }) {
    return Math.max(...[line, ...trace.map((call) => call.line)].map((at) => this.commandAt(at)));
  }
}
