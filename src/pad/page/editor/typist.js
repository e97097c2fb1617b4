// Knows which line is being typed, so that what is only half written there need not be complained of. It sends a
// `rest` event when the typing is over: the caret has been moved to another line, or no key has come for a while.

import { debounced } from "../dom.js";

/** @import { Diagnostic } from "../protocol.js" */
/** @import { Editor } from "./editor.js" */

/** How long a beginner may look for the next key. */
const PATIENCE = 5000;

export class Typist extends EventTarget {
  /**
   * The line in which the typing began, and the one that it has come to by Enter.
   * @type {{ first: number, present: number } | null}
   */
  #lines = null;
  #lineBeforeKey = 1;
  #patience = debounced(PATIENCE, () => this.#rest());
  #editor;

  /** @param {Editor} editor */
  constructor(editor) {
    super();
    this.#editor = editor;
    editor.addEventListener("edit", (event) => {
      if (event instanceof CustomEvent && event.detail !== "other") this.#typed();
      else this.stop();
    });
    for (const type of ["keydown", "beforeinput"]) {
      editor.field.addEventListener(type, () => (this.#lineBeforeKey = this.#caretLine));
    }
    editor.field.addEventListener("blur", () => this.#rest());
    document.addEventListener("selectionchange", () => {
      if (this.#lines && this.#lines.present !== this.#caretLine) this.#rest();
    });
  }

  /** @returns {boolean} */
  get isTyping() {
    return this.#lines !== null;
  }

  /** @returns {boolean} */
  get isInMidLine() {
    return this.#lines !== null && this.#lines.present <= this.#lineBeforeKey;
  }

  /** Ends the typing with no event, because the text is about to be checked anyway. */
  stop() {
    this.#lines = null;
    this.#patience.cancel();
  }

  /**
   * Half a line can cause a fault anywhere, such as at the call of a procedure whose name is being changed. So only a
   * fault in the lines that Enter has finished is known to have another cause.
   * @param {Diagnostic} fault
   * @returns {boolean}
   */
  mayBeCauseOf(fault) {
    if (!this.#lines) return false;
    const { first, present } = this.#lines;
    const lines = [fault, ...fault.labels, ...fault.trace].map(({ line }) => line ?? present);
    return lines.some((line) => line < first || line >= present) || this.#isOpenBlock(fault);
  }

  /**
   * @param {Diagnostic} fault
   * @returns {boolean} Whether the text ends in a block that is still being written. Its label points at the opener.
   */
  #isOpenBlock({ kind, labels, end_line, end_column }) {
    const { text, lines } = this.#editor;
    return kind === "SyntaxError" && labels.length > 0 && !text.slice(lines.offsetOf(end_line, end_column)).trim();
  }

  /** @returns {number} */
  get #caretLine() {
    return this.#editor.lines.lineAt(this.#editor.selection.end);
  }

  #typed() {
    const present = this.#caretLine;
    this.#lines = { first: Math.min(present, this.#lines?.first ?? this.#lineBeforeKey), present };
    this.#patience.soon();
  }

  #rest() {
    if (!this.#lines) return;
    this.stop();
    this.dispatchEvent(new Event("rest"));
  }
}
