// Turns a line of text, the lexer's pieces and the compiler's marks into coloured elements.

import { element } from "./dom.js";

/** @import { Colouring } from "./server.js" */

/**
 * A place that a report points at, in offsets of the text.
 * @typedef {{ start: number, end: number, line: number, severity: string, message: string }} Mark
 */

/** The rest of a line that is longer than this stays plain, to bound the number of elements. */
const LONGEST_COLOURED = 2000;

/**
 * The first of `length` indices that passes a test, which all after it pass too.
 * @param {number} length
 * @param {(index: number) => boolean} passes
 * @returns {number}
 */
function search(length, passes) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Moves the pieces along with an edit, so that the colours hold still until the lexer has seen the new text.
 * @param {Colouring} colouring
 * @param {string} before
 * @param {string} after
 */
export function follow({ pieces }, before, after) {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const [editEnd, growth] = [before.length - tail, after.length - before.length];
  /** @type {(offset: number) => number} */
  const moved = (offset) => (offset >= editEnd ? offset + growth : Math.min(offset, head));
  for (let index = 0; index < pieces.length; index += 3) {
    pieces[index] = moved(pieces[index]);
    pieces[index + 1] = moved(pieces[index + 1]);
  }
}

/**
 * @param {string} text
 * @param {number} start Of the line.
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
    const names = [isInside ? classes[pieces[piece + 2]] : "", mark ? `mark ${mark.severity}` : ""].join(" ").trim();
    parts.push(names ? element("span", names, text.slice(at, next)) : text.slice(at, next));
    at = next;
  }
  parts.push(text.slice(at, end));
  // A mark for something that is missing at the end of the line gets a blank to stand under.
  const missing = marks.find((mark) => mark.start === end);
  if (missing) parts.push(element("span", `mark ${missing.severity}`, "\u00a0"));
  return parts;
}
