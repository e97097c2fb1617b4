// The editor. A plain text field does the editing, so undo, input methods and screen readers work as they do
// elsewhere. Behind it lie the coloured lines, of which only those in sight exist.

import { colourLine, follow } from "./colouring.js";
import { byId, element, prose } from "./dom.js";
import { attachTyping } from "./typing.js";

/** @import { Mark } from "./colouring.js" */
/** @import { Colouring, Diagnostic, Label } from "./server.js" */

export class Editor {
  #field = byId("text", HTMLTextAreaElement);
  #lines = byId("lines", HTMLElement);
  #numbers = byId("numbers", HTMLElement);
  #lineHeight = parseFloat(getComputedStyle(this.#field).lineHeight);
  #text = "";
  /** The offset of each line, and one more for where a line after the last would start. */
  #starts = [0, 1];
  /** @type {Colouring} */
  #colouring = { classes: [], pieces: [] };
  /** @type {Mark[]} */
  #marks = [];
  /** @type {number | null} */
  #currentLine = null;

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    attachTyping(this.#field);
    this.#field.addEventListener("input", () => {
      follow(this.#colouring, this.#text, this.#field.value);
      this.#read();
      onEdit();
    });
    this.#field.addEventListener("scroll", () => this.#render());
    new ResizeObserver(() => this.#render()).observe(this.#field);
  }

  /** @returns {string} */
  get text() {
    return this.#text;
  }

  /** @param {string} text */
  load(text) {
    this.#field.value = text;
    this.#field.setSelectionRange(0, 0);
    this.#field.scrollTo(0, 0);
    this.#colouring = { classes: [], pieces: [] };
    this.#read();
  }

  focus() {
    this.#field.focus({ preventScroll: true });
  }

  /** @param {Colouring} colouring */
  colour(colouring) {
    this.#colouring = colouring;
    this.#render();
  }

  /** @param {Diagnostic[]} diagnostics */
  mark(diagnostics) {
    /** @type {(label: Label, severity: string) => Mark[]} */
    const place = ({ line, column, end_line, end_column, message }, severity) => {
      if (line === null) return [];
      const start = this.#offset(line, column);
      return [{ start, end: Math.max(start + 1, this.#offset(end_line, end_column)), line, severity, message }];
    };
    const faults = diagnostics.flatMap((fault) => place(fault, fault.severity));
    const asides = diagnostics.flatMap((fault) => fault.labels.flatMap((label) => place(label, fault.severity)));
    this.#marks = [...faults, ...asides];
    this.#render();
  }

  /** @param {number | null} line The one to point out during playback. */
  point(line) {
    if (line === this.#currentLine) return;
    this.#currentLine = line;
    if (line !== null && document.activeElement !== this.#field) this.#reveal(line);
    this.#render();
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  goTo(line, column) {
    const offset = this.#offset(line, column);
    this.#field.setSelectionRange(offset, offset);
    this.#field.focus();
    this.#reveal(line);
  }

  /** @param {number} line */
  #reveal(line) {
    const [field, top] = [this.#field, line * this.#lineHeight];
    const isInSight =
      top > field.scrollTop + this.#lineHeight / 2 && top < field.scrollTop + field.clientHeight - this.#lineHeight;
    if (!isInSight) field.scrollTop = top - field.clientHeight / 2;
  }

  /**
   * @param {number} line
   * @param {number} column In Unicode characters, of which some take two units of a string.
   * @returns {number}
   */
  #offset(line, column) {
    let offset = this.#starts[line - 1] ?? this.#text.length;
    for (let passed = 1; passed < column; passed++) offset += (this.#text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  }

  #read() {
    const text = (this.#text = this.#field.value);
    this.#starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#starts.push(at + 1);
    this.#starts.push(text.length + 1);
    this.#marks = [];
    this.#currentLine = null;
    this.#render();
  }

  #render() {
    const { scrollTop, scrollLeft, scrollWidth, clientHeight } = this.#field;
    const total = this.#starts.length - 1;
    const first = Math.max(0, Math.floor(scrollTop / this.#lineHeight) - 1);
    const last = Math.min(total, first + Math.ceil(clientHeight / this.#lineHeight) + 2);
    const rows = Array.from({ length: Math.max(0, last - first) }, (_, index) => this.#row(first + index + 1, total));
    this.#numbers.replaceChildren(...rows.map((row) => row.number));
    this.#lines.replaceChildren(...rows.map((row) => row.code));
    const shift = first * this.#lineHeight - scrollTop;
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
    const [start, end] = [this.#starts[line - 1], this.#starts[line] - 1];
    const marks = this.#marks.filter((mark) => mark.start <= end && mark.end > start);
    const own = marks.find((mark) => mark.line === line);
    const tone = line === this.#currentLine ? "current" : own?.severity;
    const toned = tone ? `toned ${tone}` : "";
    const code = element("div", `line ${toned}`, ...colourLine(this.#text, start, end, this.#colouring, marks));
    if (own) code.append(element("span", `remark ${own.severity}`, ...prose(own.message)));
    return { number: element("div", toned, String(line).padStart(String(total).length)), code };
  }
}
