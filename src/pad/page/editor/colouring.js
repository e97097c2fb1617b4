// Turns a line of text, the lexer's pieces and the compiler's marks into coloured elements.

import { element } from "../dom.js";
import { search, shifted } from "./changes.js";

/** @import { Change } from "./changes.js" */
/** @import { Colouring } from "../protocol.js" */

/**
 * A highlighted range of the text, such as the place of an error.
 * @typedef {{ start: number, end: number, className: string }} Mark
 */

/** The rest of a line that is longer than this stays plain, to bound the number of elements. */
const LONGEST_COLOURED = 2000;

/**
 * Moves the pieces along with an edit, so that the colours hold still until the lexer has seen the new text.
 * @param {Colouring} colouring
 * @param {Change} change
 */
export function follow({ pieces }, change) {
  for (let index = 0; index < pieces.length; index += 3) {
    pieces[index] = shifted(pieces[index], change);
    pieces[index + 1] = shifted(pieces[index + 1], change);
  }
}

/**
 * @param {string} text
 * @param {number} start The offset of the line.
 * @param {number} end
 * @param {Colouring} colouring
 * @param {Mark[]} marks
 * @returns {(Node | string)[]}
 */
export function colourLine(text, start, end, { classes, pieces }, marks) {
  /** @type {(Node | string)[]} */
  const parts = [];
  const limit = Math.min(end, start + LONGEST_COLOURED);
  let at = start;
  while (at < limit) {
    const piece = 3 * search(pieces.length / 3, (index) => pieces[3 * index + 1] > at);
    const isInside = pieces[piece] <= at;
    const edges = [pieces[isInside ? piece + 1 : piece], ...marks.flatMap((mark) => [mark.start, mark.end])];
    const next = Math.min(end, ...edges.filter((edge) => edge > at));
    const mark = marks.find((mark) => mark.start <= at && at < mark.end);
    const names = [isInside ? classes[pieces[piece + 2]] : "", mark?.className ?? ""].join(" ").trim();
    parts.push(names ? element("span", names, text.slice(at, next)) : text.slice(at, next));
    at = next;
  }
  parts.push(text.slice(at, end));
  // A mark for something that is missing at the end of the line gets a blank to stand under.
  const missing = marks.find((mark) => mark.start === end && mark.end > end);
  if (missing) parts.push(element("span", missing.className, "\u00a0"));
  return parts;
}
