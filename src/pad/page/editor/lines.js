// The coloured lines and their numbers, which lie behind the text field. Only the visible ones are in the DOM.

import { byId, element, prose } from "../dom.js";
import { search } from "./changes.js";
import { colourLine, follow } from "./colouring.js";

/** @import { Change } from "./changes.js" */
/** @import { Mark } from "./colouring.js" */
/** @import { Colouring, Diagnostic, Label, Place } from "../protocol.js" */

/** @typedef {Mark & { line: number, severity: string, message: string }} Report */

/** More lines than any screen shows. A longer text needs no more room, and so a new line in it moves nothing. */
const SCREENFUL = 200;

export class Lines {
  lineHeight = 0;
  padding = { x: 0, y: 0 };
  letterWidth = 0;
  tabSize = 0;
  #lines = byId("lines", HTMLElement);
  #editor = byId("editor", HTMLElement);
  #numbers = byId("numbers", HTMLElement);
  #text = "";
  /** The offset of each line, and one more for where a line after the last would start. */
  #starts = [0, 1];
  /** @type {Colouring} */
  #colouring = { classes: [], pieces: [] };
  /** @type {Report[]} */
  #reports = [];
  /** @type {Mark[]} */
  #brackets = [];
  /** @type {(Mark & { line: number }) | null} */
  #current = null;
  #isRenderDue = false;
  #field;

  /** @param {HTMLTextAreaElement} field */
  constructor(field) {
    this.#field = field;
    this.#measure();
    field.addEventListener("scroll", () => this.#render());
    new ResizeObserver(() => {
      this.#measure();
      this.#render();
    }).observe(field);
  }

  /** The type is larger on a touch screen, which a laptop may turn into. */
  #measure() {
    const style = getComputedStyle(this.#field);
    this.lineHeight = parseFloat(style.lineHeight);
    this.padding = { x: parseFloat(style.paddingLeft), y: parseFloat(style.paddingTop) };
    this.letterWidth = letterWidth(`${style.fontSize} ${style.fontFamily}`);
    this.tabSize = Number(style.tabSize);
  }

  /**
   * @param {string} text
   * @param {Change} change The edit that led to this text.
   */
  setText(text, change) {
    follow(this.#colouring, change);
    this.#text = text;
    this.#starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#starts.push(at + 1);
    this.#starts.push(text.length + 1);
    this.#editor.style.setProperty("--lines", String(Math.min(this.#starts.length - 1, SCREENFUL)));
    this.#reports = [];
    this.#brackets = [];
    this.#current = null;
    this.#renderSoon();
  }

  /** @param {Colouring} colouring */
  colour(colouring) {
    this.#colouring = colouring;
    this.#renderSoon();
  }

  /** @param {Diagnostic[]} diagnostics */
  report(diagnostics) {
    /** @type {(label: Label, severity: string) => Report[]} */
    const placed = (label, severity) => {
      const { line, message } = label;
      if (line === null) return [];
      return [{ ...this.#rangeOf({ ...label, line }), className: `mark ${severity}`, line, severity, message }];
    };
    const faults = diagnostics.flatMap((fault) => placed(fault, fault.severity));
    const asides = diagnostics.flatMap((fault) => fault.labels.flatMap((label) => placed(label, fault.severity)));
    this.#reports = [...faults, ...asides];
    this.#renderSoon();
  }

  /** @param {number[]} offsets */
  markBrackets(offsets) {
    if (offsets.length === 0 && this.#brackets.length === 0) return;
    this.#brackets = offsets.map((start) => ({ start, end: start + 1, className: "partner" }));
    this.#renderSoon();
  }

  /** @param {Place | null} place The command that is being played back, or that was asked for. */
  markCurrent(place) {
    this.#current = place && { ...this.#rangeOf(place), className: "command", line: place.line };
    this.#renderSoon();
  }

  /**
   * @param {number} line
   * @param {number} column In Unicode characters, of which some take two units of a string.
   * @returns {number}
   */
  offsetOf(line, column) {
    let offset = this.#starts[line - 1] ?? this.#text.length;
    for (let passed = 1; passed < column; passed++) offset += (this.#text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  }

  /**
   * @param {number} offset
   * @returns {number} Counted from 1.
   */
  lineAt(offset) {
    return search(this.#starts.length, (index) => this.#starts[index] > offset);
  }

  /**
   * @param {number} offset
   * @returns {{ x: number, y: number }} The top of its line, in pixels from the corner of the unscrolled text.
   */
  pointOf(offset) {
    const row = this.lineAt(offset) - 1;
    let column = 0;
    for (const letter of this.#text.slice(this.#starts[row], offset)) column = this.#columnAfter(column, letter);
    return { x: this.padding.x + column * this.letterWidth, y: this.padding.y + row * this.lineHeight };
  }

  /**
   * @param {{ x: number, y: number }} point
   * @returns {number | null} The offset of the character there, if there is one.
   */
  offsetAt({ x, y }) {
    const row = Math.floor((y - this.padding.y) / this.lineHeight);
    let column = 0;
    for (let offset = this.#starts[row]; offset < this.#starts[row + 1] - 1; offset++) {
      column = this.#columnAfter(column, this.#text[offset]);
      if (this.padding.x + column * this.letterWidth > x) return offset;
    }
    return null;
  }

  /**
   * @param {number} column
   * @param {string} letter
   * @returns {number}
   */
  #columnAfter(column, letter) {
    return column + (letter === "\t" ? this.tabSize - (column % this.tabSize) : 1);
  }

  /**
   * @param {Place} place
   * @returns {{ start: number, end: number }}
   */
  #rangeOf({ line, column, end_line, end_column }) {
    const start = this.offsetOf(line, column);
    return { start, end: Math.max(start + 1, this.offsetOf(end_line, end_column)) };
  }

  /** One key may change the text, the brackets and the marks, so the lines are rendered once after all three. */
  #renderSoon() {
    if (this.#isRenderDue) return;
    this.#isRenderDue = true;
    queueMicrotask(() => this.#render());
  }

  #render() {
    this.#isRenderDue = false;
    const { scrollTop, scrollLeft, scrollWidth, clientHeight } = this.#field;
    const total = this.#starts.length - 1;
    const first = Math.max(0, Math.floor(scrollTop / this.lineHeight) - 1);
    const last = Math.min(total, first + Math.ceil(clientHeight / this.lineHeight) + 2);
    const rows = Array.from({ length: Math.max(0, last - first) }, (_, index) => this.#row(first + index + 1, total));
    renew(
      this.#numbers,
      rows.map((row) => row.number),
    );
    renew(
      this.#lines,
      rows.map((row) => row.code),
    );
    const shift = first * this.lineHeight - scrollTop;
    this.#numbers.style.translate = `0 ${shift}px`;
    this.#lines.style.translate = `${-scrollLeft}px ${shift}px`;
    this.#lines.style.minWidth = `${scrollWidth}px`;
  }

  /**
   * @param {number} line
   * @param {number} total The lines in all, which set the gutter's width.
   * @returns {{ number: HTMLElement, code: HTMLElement }}
   */
  #row(line, total) {
    const start = this.#starts[line - 1];
    const end = this.#starts[line] - 1;
    const current = this.#current?.line === line ? [{ ...this.#current, end: Math.min(end, this.#current.end) }] : [];
    const marks = [...this.#reports, ...this.#brackets, ...current];
    const touching = marks.filter((mark) => mark.start <= end && mark.end > start);
    const report = this.#reports.find((report) => report.line === line);
    const tone = current.length > 0 ? "current" : report?.severity;
    const toned = tone ? `toned ${tone}` : "";
    const code = element("div", `line ${toned}`, ...colourLine(this.#text, start, end, this.#colouring, touching));
    if (report) code.append(element("span", `remark ${report.severity}`, ...prose(report.message)));
    return { number: element("div", toned, String(line).padStart(String(total).length)), code };
  }
}

/**
 * Gives an element new children, but leaves in place those that are the same, so that they need no new layout.
 * @param {HTMLElement} parent
 * @param {HTMLElement[]} children
 */
function renew(parent, children) {
  const old = [...parent.children];
  for (const surplus of old.slice(children.length)) surplus.remove();
  for (const [index, child] of children.entries()) {
    if (index >= old.length) parent.append(child);
    else if (!old[index].isEqualNode(child)) old[index].replaceWith(child);
  }
}

/**
 * @param {string} font
 * @returns {number}
 */
function letterWidth(font) {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return 0;
  context.font = font;
  return context.measureText("m").width;
}
