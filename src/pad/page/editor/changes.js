// Changes to a text, and the arithmetic of its lines. Offsets count UTF-16 units, as a text field does.

/**
 * @typedef {{ start: number, removed: string, inserted: string }} Change
 * @typedef {{ start: number, end: number }} Range
 * @typedef {Range & { text: string, selection: Range }} Edit Replaces a range by a text, and then selects something.
 */

const SHORT_CHANGE = 100;

/**
 * The one change that makes one text into another.
 * @param {string} before
 * @param {string} after
 * @param {number} caret Where the change ends at the earliest. It tells which of two equal letters was typed.
 * @returns {Change}
 */
export function difference(before, after, caret = 0) {
  const shorter = Math.min(before.length, after.length);
  const longestTail = Math.min(shorter, after.length - caret);
  // Most changes end at the caret and are short, and comparing two strings whole is quicker than any loop.
  const hasSameTail = before.slice(before.length - longestTail) === after.slice(after.length - longestTail);
  let tail = hasSameTail ? longestTail : 0;
  while (tail < longestTail && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const likelyStart = Math.max(0, shorter - tail - SHORT_CHANGE);
  let start = before.slice(0, likelyStart) === after.slice(0, likelyStart) ? likelyStart : 0;
  while (start + tail < shorter && before[start] === after[start]) start++;
  // A surrogate pair is not cut in half.
  if (isLowSurrogate(before[start]) || isLowSurrogate(after[start])) start = Math.max(0, start - 1);
  if (isLowSurrogate(after[after.length - tail])) tail--;
  return {
    start,
    removed: before.slice(start, before.length - tail),
    inserted: after.slice(start, after.length - tail),
  };
}

/**
 * @param {string | undefined} unit
 * @returns {boolean}
 */
function isLowSurrogate(unit) {
  return unit !== undefined && unit >= "\udc00" && unit <= "\udfff";
}

/**
 * Where an offset lies after a change.
 * @param {number} offset
 * @param {Change} change
 * @returns {number}
 */
export function shifted(offset, { start, removed, inserted }) {
  if (offset >= start + removed.length) return offset + inserted.length - removed.length;
  return Math.min(offset, start);
}

/**
 * @param {number} offset
 * @returns {Range}
 */
export function caretAt(offset) {
  return { start: offset, end: offset };
}

/**
 * @param {string} text
 * @param {number} offset
 * @returns {number}
 */
export function lineStart(text, offset) {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/**
 * @param {string} text
 * @param {number} offset
 * @returns {number}
 */
export function lineEnd(text, offset) {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/**
 * @param {string} line
 * @returns {string}
 */
export function indentOf(line) {
  return line.slice(0, line.length - line.trimStart().length);
}

/**
 * Binary search: the first of `length` indices that passes a test. All later ones must pass it too.
 * @param {number} length
 * @param {(index: number) => boolean} passes
 * @returns {number}
 */
export function search(length, passes) {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
