// The editor. A plain text field does the editing, so input methods and screen readers work as they do elsewhere.
// It sends an `edit` event after every change of the text, whose `detail` is its `Cause`.

import { byId } from "../dom.js";
import { pairBeside } from "./brackets.js";
import { caretAt, difference, shifted } from "./changes.js";
import { History } from "./history.js";
import { Lines } from "./lines.js";

/** @import { Change, Edit, Range } from "./changes.js" */
/** @import { Step } from "./history.js" */
/** @import { Notation, Place } from "../protocol.js" */

/**
 * `assisted`: a key for which the editor has done the writing, such as Enter or a bracket.
 * @typedef {Step["kind"] | "assisted"} Cause
 */

/** A change of more lines than this is quicker made by replacing the field's whole value. */
const FEW_LINES = 4;

/** @type {Record<string, Step["kind"] | undefined>} */
const KINDS = {
  insertText: "typing",
  insertCompositionText: "typing",
  deleteContentBackward: "deleting",
  deleteContentForward: "deleting",
};

export class Editor extends EventTarget {
  field = byId("text", HTMLTextAreaElement);
  lines = new Lines(this.field);
  text = "";
  #history = new History();
  #selectionBeforeInput = caretAt(0);
  /** While the editor itself changes the field, the field's events tell nothing new. */
  #isWriting = false;

  /** @param {Notation} notation */
  constructor(notation) {
    super();
    this.notation = notation;
    this.field.addEventListener("beforeinput", () => (this.#selectionBeforeInput = this.selection));
    this.field.addEventListener("input", (event) => {
      if (!this.#isWriting) this.#takeInput(event instanceof InputEvent ? event.inputType : "");
    });
    document.addEventListener("selectionchange", () => this.#markBrackets());
  }

  /** @returns {Range} */
  get selection() {
    return { start: this.field.selectionStart, end: this.field.selectionEnd };
  }

  focus() {
    this.field.focus({ preventScroll: true });
  }

  /**
   * Sets the first text, which cannot be undone.
   * @param {string} text
   */
  begin(text) {
    this.#write(difference(this.text, text), caretAt(0));
    this.#announce("other");
  }

  /**
   * Replaces the whole text, as a step that can be undone.
   * @param {string} text
   * @param {object} options
   * @param {() => void} options.swap See {@link Step}.
   * @param {boolean} options.keepsPlace Whether it is a new version of the same text.
   */
  load(text, { swap, keepsPlace }) {
    const change = difference(this.text, text);
    const selectionBefore = this.selection;
    const selectionAfter = caretAt(keepsPlace ? shifted(selectionBefore.start, change) : 0);
    const { scrollLeft, scrollTop } = this.field;
    this.#history.record({ change, kind: "other", selectionBefore, selectionAfter, swap });
    this.#write(change, selectionAfter);
    this.field.scrollTo(keepsPlace ? scrollLeft : 0, keepsPlace ? scrollTop : 0);
    this.#announce("other");
  }

  /** @param {Edit} edit */
  apply({ start, end, text, selection }) {
    const change = { start, removed: this.text.slice(start, end), inserted: text };
    if (change.removed === text) {
      this.field.setSelectionRange(selection.start, selection.end);
      return;
    }
    this.#history.record({ change, kind: "other", selectionBefore: this.selection, selectionAfter: selection });
    this.#write(change, selection);
    if (selection.start === selection.end) this.#reveal(selection.start);
    this.#announce("assisted");
  }

  undo() {
    const step = this.#history.undo();
    if (!step) return;
    const { start, removed, inserted } = step.change;
    this.#retrace(step, { start, removed: inserted, inserted: removed }, step.selectionBefore);
  }

  redo() {
    const step = this.#history.redo();
    if (step) this.#retrace(step, step.change, step.selectionAfter);
  }

  /** @param {Place | null} place The command to point out during playback. */
  point(place) {
    this.lines.markCurrent(place);
    if (place) this.#reveal(this.lines.offsetOf(place.line, place.column));
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  goTo(line, column) {
    const offset = this.lines.offsetOf(line, column);
    this.field.setSelectionRange(offset, offset);
    this.field.focus();
    this.#reveal(offset);
  }

  /**
   * @param {Step} step
   * @param {Change} change
   * @param {Range} selection
   */
  #retrace(step, change, selection) {
    this.#write(change, selection);
    this.#reveal(selection.start);
    step.swap?.();
    this.#announce("other");
  }

  /** @param {string} inputType */
  #takeInput(inputType) {
    const text = this.field.value;
    const selectionAfter = this.selection;
    const change = difference(this.text, text, selectionAfter.end);
    if (change.removed === change.inserted) return;
    // Dictation and some keyboards put in whole lines as if they were typed.
    const kind = change.inserted.includes("\n") ? "other" : (KINDS[inputType] ?? "other");
    this.#history.record({ change, kind, selectionBefore: this.#selectionBeforeInput, selectionAfter });
    this.text = text;
    this.lines.setText(text, change);
    this.#announce(kind);
  }

  /**
   * @param {Change} change
   * @param {Range} selection
   */
  #write(change, selection) {
    const { field } = this;
    const { start, removed, inserted } = change;
    const text = this.text.slice(0, start) + inserted + this.text.slice(start + removed.length);
    // With `execCommand` the browser lays out only the changed lines, but each of those is slow.
    const isSmall = (removed + inserted).split("\n", FEW_LINES + 1).length <= FEW_LINES;
    this.#isWriting = true;
    if (isSmall && document.activeElement === field && removed !== inserted) {
      this.#select({ start, end: start + removed.length });
      document.execCommand(inserted ? "insertText" : "delete", false, inserted);
    }
    if (field.value !== text) field.value = text;
    this.#isWriting = false;
    this.#select(selection);
    this.text = field.value;
    this.lines.setText(this.text, change);
  }

  /**
   * In a long text the browser takes milliseconds to select, even what is selected already.
   * @param {Range} range
   */
  #select({ start, end }) {
    if (start !== this.field.selectionStart || end !== this.field.selectionEnd)
      this.field.setSelectionRange(start, end);
  }

  /** @param {Cause} cause */
  #announce(cause) {
    this.#markBrackets();
    this.dispatchEvent(new CustomEvent("edit", { detail: cause }));
  }

  #markBrackets() {
    const { start, end } = this.selection;
    const hasCaret = start === end && document.activeElement === this.field;
    this.lines.markBrackets(hasCaret ? pairBeside(this.text, start, this.notation) : []);
  }

  /** @param {number} offset */
  #reveal(offset) {
    const { field } = this;
    const { lineHeight, padding } = this.lines;
    const { x, y } = this.lines.pointOf(offset);
    const above = field.scrollTop - (y - padding.y);
    const below = y + lineHeight + padding.y - (field.scrollTop + field.clientHeight);
    if (Math.max(above, below) > 2 * lineHeight) field.scrollTop = y - field.clientHeight / 2;
    else if (above > 0) field.scrollTop -= above;
    else if (below > 0) field.scrollTop += below;
    const isBeside = x < field.scrollLeft + padding.x || x > field.scrollLeft + field.clientWidth - padding.x;
    if (isBeside) field.scrollLeft = x - field.clientWidth / 2;
  }
}
