// The field in which a command is typed. It grows for a command of several lines, and has the earlier ones on the
// arrows. It sends `edit` events as the editor does, and `enter` when a command is whole.

import { byId } from "../dom.js";
import { findBrackets } from "../editor/brackets.js";
import { TabMemory } from "../share/tab-memory.js";

/** @import { Edit, Range } from "../editor/changes.js" */
/** @import { Editor } from "../editor/editor.js" */
/** @import { ProgramDocument } from "../files/document.js" */
/** @import { Notation } from "../protocol.js" */

const MOST_REMEMBERED = 500;
const MOST_ROWS = 6;

/** @type {Record<string, string | undefined>} */
const CAUSES = { insertText: "typing", insertCompositionText: "typing", deleteContentBackward: "deleting" };

/**
 * @param {string} text
 * @param {Notation} notation
 * @returns {string | null} What must still come, if the text has begun a block that is meant to have more lines.
 */
function awaitedEnd(text, notation) {
  const { unmatched, openers, isInProse } = findBrackets(text, text.length, notation);
  if (notation.blockWords) {
    const [first, last] = notation.blockWords;
    const words = [...text.toLowerCase().matchAll(/\S+/g)].filter(({ index }) => !isInProse(index));
    if (words[0]?.[0] === first && !words.some(([word]) => word === last)) return last;
  }
  const opener = unmatched.findLast((offset) => openers.has(offset));
  if (opener === undefined) return null;
  // A bracket that is left open in the middle of the only line is more likely a slip, and gets its error.
  const isMeant = text.includes("\n") || text.slice(opener + 1).trim() === "";
  return isMeant ? (notation.brackets.find((pair) => pair[0] === text[opener])?.[1] ?? text[opener]) : null;
}

export class CommandField extends EventTarget {
  field = byId("command", HTMLTextAreaElement);
  #memory = new TabMemory("history");
  /** @type {string[]} */
  #history = [];
  /** How many commands back the arrows have gone. */
  #stepsBack = 0;
  /** What was being typed before that. */
  #unsent = "";
  #program;

  /** @param {ProgramDocument} program */
  constructor(program) {
    super();
    this.#program = program;
    const remembered = this.#memory.read();
    if (Array.isArray(remembered)) this.#history = remembered.map(String);
    this.field.addEventListener("input", (event) => {
      this.#edited((event instanceof InputEvent && CAUSES[event.inputType]) || "other");
    });
  }

  /** To be called after completion has been attached, which has the first claim on these keys. */
  attachKeys() {
    let isShiftDown = false;
    this.field.addEventListener("keydown", (event) => {
      isShiftDown = event.shiftKey;
      const isPlain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (direction && isPlain && !event.defaultPrevented && this.#recall(direction)) event.preventDefault();
    });
    // A keyboard on a screen may send no key for Enter.
    this.field.addEventListener("beforeinput", (event) => {
      const isEnter = event.inputType === "insertLineBreak" || event.inputType === "insertParagraph";
      if (!isEnter || isShiftDown || this.awaitedEnd) return;
      event.preventDefault();
      this.dispatchEvent(new Event("enter"));
    });
  }

  /** @returns {string} */
  get text() {
    return this.field.value;
  }

  /** @param {string} text */
  set text(text) {
    this.field.value = text;
    this.#edited("other");
  }

  /** @returns {Range} */
  get selection() {
    return { start: this.field.selectionStart, end: this.field.selectionEnd };
  }

  /** @returns {Pick<Editor["lines"], "pointOf" | "lineHeight">} Has the list of completions keep clear of the field. */
  get lines() {
    const { field } = this;
    return { pointOf: (offset) => ({ x: this.#leftOf(offset), y: field.scrollTop }), lineHeight: field.offsetHeight };
  }

  /** @returns {Notation} */
  get notation() {
    return this.#program.language.notation;
  }

  /** @returns {string | null} The word or the bracket until which Enter only starts a new line. */
  get awaitedEnd() {
    return awaitedEnd(this.text, this.notation);
  }

  /** @param {Edit} edit */
  apply({ start, end, text, selection }) {
    this.field.setRangeText(text, start, end);
    this.field.setSelectionRange(selection.start, selection.end);
    this.#edited("other");
  }

  /** @returns {string} The command, which leaves the field for the history. */
  take() {
    const command = this.text.trim();
    if (command && command !== this.#history.at(-1))
      this.#history = [...this.#history, command].slice(-MOST_REMEMBERED);
    this.#memory.write(this.#history);
    this.#stepsBack = 0;
    this.text = "";
    return command;
  }

  /**
   * @param {number} direction 1 for the command before.
   * @returns {boolean} Whether the key was used. Within a command of several lines it moves the caret instead.
   */
  #recall(direction) {
    const { text, selection } = this;
    const passed = direction > 0 ? text.slice(0, selection.start) : text.slice(selection.end);
    const isUntouched =
      this.#stepsBack > 0 && selection.start === text.length && text === this.#history.at(-this.#stepsBack);
    if (passed.includes("\n") && !isUntouched) return false;
    if (this.#stepsBack === 0) this.#unsent = text;
    let steps = this.#stepsBack + direction;
    // A faulty command is put back in the field, and need not be recalled as well.
    if (steps === 1 && this.#unsent === this.#history.at(-1)) steps += direction;
    if (steps < 0 || steps > this.#history.length) return true;
    this.#stepsBack = steps;
    this.text = steps === 0 ? this.#unsent : this.#history[this.#history.length - steps];
    return true;
  }

  /** @param {string} cause */
  #edited(cause) {
    this.field.rows = Math.min(MOST_ROWS, this.text.split("\n").length);
    this.dispatchEvent(new CustomEvent("edit", { detail: cause }));
  }

  /**
   * @param {number} offset
   * @returns {number} In pixels from the left of the field's contents.
   */
  #leftOf(offset) {
    const { font, paddingLeft } = getComputedStyle(this.field);
    const before = this.text.slice(0, offset);
    const ruler = new OffscreenCanvas(1, 1).getContext("2d");
    if (ruler) ruler.font = font;
    return parseFloat(paddingLeft) + (ruler?.measureText(before.slice(before.lastIndexOf("\n") + 1)).width ?? 0);
  }
}
