// The commands that change every line that the selection touches: indent, outdent, and toggle comments.

import { caretAt, indentOf, lineEnd, lineStart } from "./changes.js";
import { INDENT } from "./typing.js";

/** @import { Edit } from "./changes.js" */
/** @import { Typing } from "./typing.js" */

/**
 * @param {Typing} typing
 * @returns {Edit}
 */
export function indent(typing) {
  return changeLines(typing, (lines) => lines.map((line) => (line || lines.length === 1 ? INDENT + line : line)));
}

/**
 * Indents the selected lines, or else puts an indent at the caret.
 * @param {Typing} typing
 * @returns {Edit}
 */
export function tab(typing) {
  const { start, end } = typing.selection;
  return start === end ? { start, end, text: INDENT, selection: caretAt(start + INDENT.length) } : indent(typing);
}

/**
 * @param {Typing} typing
 * @returns {Edit}
 */
export function outdent(typing) {
  return changeLines(typing, (lines) => lines.map((line) => line.replace(/^(\t| {1,2})/, "")));
}

/**
 * Makes the lines into comments, unless all of them are comments already.
 * @param {Typing} typing
 * @returns {Edit}
 */
export function toggleComment(typing) {
  const { commentStart, commentEnd } = typing.notation;
  const ending = commentEnd ? ` ${commentEnd}` : "";
  /** @type {(line: string) => boolean} */
  const isComment = (line) => line.trimStart().startsWith(commentStart) && line.trimEnd().endsWith(commentEnd);
  /** @type {(line: string) => string} */
  const uncomment = (line) => {
    const inner = line.trimStart().slice(commentStart.length).replace(/^ /, "");
    const code = commentEnd ? inner.trimEnd().slice(0, -commentEnd.length).replace(/ $/, "") : inner;
    return indentOf(line) + code;
  };
  return changeLines(typing, (lines) => {
    const filled = lines.filter((line) => line.trim() !== "");
    if (filled.length === 0) return lines.map((line) => `${line}${commentStart} ${ending}`);
    if (filled.every(isComment)) return lines.map((line) => (line.trim() ? uncomment(line) : line));
    const depth = filled.reduce((least, line) => Math.min(least, indentOf(line).length), Infinity);
    /** @type {(line: string) => string} */
    const comment = (line) => `${line.slice(0, depth)}${commentStart} ${line.slice(depth)}${ending}`;
    return lines.map((line) => (line.trim() ? comment(line) : line));
  });
}

/**
 * @param {Typing} typing
 * @param {(lines: string[]) => string[]} change
 * @returns {Edit}
 */
function changeLines({ text, selection }, change) {
  const start = lineStart(text, selection.start);
  // A selection that ends at the start of a line does not touch that line.
  const end = lineEnd(text, Math.max(selection.start, selection.end - 1));
  const changed = change(text.slice(start, end).split("\n")).join("\n");
  const growth = changed.length - (end - start);
  const caret = caretAt(Math.max(start, selection.start + growth));
  const lines = { start, end: start + changed.length };
  return { start, end, text: changed, selection: selection.start === selection.end ? caret : lines };
}
