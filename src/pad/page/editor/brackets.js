// Finds which brackets belong together. It runs between two keys, so it cannot wait for the server's lexer, and knows
// only a language's comments and quotes.

import { lineStart } from "./changes.js";

/** @import { Notation } from "../protocol.js" */

/**
 * @typedef {object} Brackets
 * @property {Map<number, number>} partners From the offset of each matched bracket to that of the other.
 * @property {Set<number>} openers The offsets of all opening brackets.
 * @property {number[]} unmatched
 * @property {(offset: number) => boolean} isInProse Whether a caret there is inside a comment or a string.
 */

/** How many characters are read to either side of the caret. That bounds the time that a key takes in a long text. */
const REACH = 8000;

/**
 * @param {Notation} notation
 * @returns {Map<string, string>} The closer of each opener.
 */
export function pairsOf({ brackets, quotes }) {
  const pairs = new Map(brackets.map((pair) => [pair[0], pair[1]]));
  if (quotes !== "none") pairs.set('"', '"');
  return pairs;
}

/**
 * @param {string} text
 * @returns {string}
 */
function escaped(text) {
  return text.replace(/[^\w\s]/g, "\\$&");
}

/**
 * @param {Notation} notation
 * @returns {RegExp} Its first group is a comment or a string, and the second is that one's closing mark.
 */
function tokenPattern({ commentStart, commentEnd, quotes }) {
  const start = escaped(commentStart);
  const comment = commentEnd ? `${start}[^]*?(?:${escaped(commentEnd)}|$)` : `${start}.*`;
  const string = quotes === "strings" ? String.raw`|"(?:[^"\\\n]|\\.)*(")?` : "";
  const blockMarks = quotes === "blocks" ? String.raw`|[".]|\bREP\b` : "";
  return new RegExp(String.raw`(${comment}${string})|[()[\]{}]${blockMarks}`, "gi");
}

/**
 * @param {string} text
 * @param {number} caret Only the text near it is read.
 * @param {Notation} notation
 * @returns {Brackets}
 */
export function findBrackets(text, caret, notation) {
  const pattern = tokenPattern(notation);
  pattern.lastIndex = lineStart(text, Math.max(0, caret - REACH));
  const pairs = pairsOf(notation);
  const closers = new Set(pairs.values());
  /** @type {Map<number, number>} */
  const partners = new Map();
  /** @type {Set<number>} */
  const openers = new Set();
  /** @type {number[]} */
  const open = [];
  /** @type {number[]} */
  const stray = [];
  /** @type {{ start: number, end: number }[]} */
  const prose = [];
  // Where quotes enclose blocks, one opens a block only after the count of a `REP`.
  let expectsBlock = false;
  for (const { 0: token, 1: isProse, 2: closingQuote, index } of text.slice(0, caret + REACH).matchAll(pattern)) {
    if (isProse) {
      const isClosed = closingQuote || (notation.commentEnd && token.endsWith(notation.commentEnd));
      prose.push({ start: index, end: index + token.length + (isClosed ? 0 : 1) });
    } else if (token === '"' ? expectsBlock : pairs.has(token)) {
      open.push(index);
      openers.add(index);
    } else if (closers.has(token)) {
      const opener = open.at(-1);
      if (opener !== undefined && pairs.get(text[opener]) === token) {
        partners.set(opener, index).set(index, opener);
        open.pop();
      } else {
        stray.push(index);
      }
    }
    if (token === '"' || token === ".") expectsBlock = false;
    else if (token.toUpperCase() === "REP") expectsBlock = true;
  }
  return {
    partners,
    openers,
    unmatched: [...open, ...stray],
    isInProse: (offset) => prose.some(({ start, end }) => start < offset && offset < end),
  };
}

/**
 * @param {string} text
 * @param {number} caret
 * @param {Notation} notation
 * @returns {number[]} The offsets of the bracket beside the caret and of its partner, or none.
 */
export function pairBeside(text, caret, notation) {
  const candidates = [caret - 1, caret].filter((offset) => /[()[\]{}"]/.test(text.charAt(offset)));
  if (candidates.length === 0) return [];
  const { partners } = findBrackets(text, caret, notation);
  for (const offset of candidates) {
    const partner = partners.get(offset);
    if (partner !== undefined) return [offset, partner];
  }
  return [];
}
