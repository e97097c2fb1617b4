// What a typed bracket, Enter and Backspace do to the text. Each function gives an edit, or nothing if the key is to
// act as it always does.

import { findBrackets, pairsOf } from "./brackets.js";
import { caretAt, indentOf, lineStart } from "./changes.js";

/** @import { Edit, Range } from "./changes.js" */
/** @import { Notation } from "../protocol.js" */

/** @typedef {{ text: string, selection: Range, notation: Notation }} Typing */

export const INDENT = "  ";
/** How far back a row of backslashes is counted. */
const LONGEST_ESCAPE = 16;

/**
 * @param {Typing} typing
 * @param {string} character
 * @returns {Edit | null}
 */
export function typeCharacter(typing, character) {
  const { text, selection, notation } = typing;
  const pairs = pairsOf(notation);
  const closer = pairs.get(character);
  const isCloser = [...pairs.values()].includes(character);
  if (selection.start !== selection.end) {
    if (!closer) return null;
    const wrapped = character + text.slice(selection.start, selection.end) + closer;
    return { ...selection, text: wrapped, selection: { start: selection.start + 1, end: selection.end + 1 } };
  }
  const backslashes =
    /\\*$/.exec(text.slice(Math.max(0, selection.start - LONGEST_ESCAPE), selection.start))?.[0] ?? "";
  if (backslashes.length % 2 === 1) return null;
  if (closer && wouldOpen(typing, character)) return openPair(typing, character, closer);
  return isCloser ? closePair(typing, character) : null;
}

/**
 * @param {Typing} typing
 * @param {string} character
 * @returns {boolean}
 */
function wouldOpen({ text, selection, notation }, character) {
  const caret = selection.start;
  const before = text.slice(0, caret);
  if (character === '"' && notation.quotes === "strings")
    return !findBrackets(before, caret, notation).isInProse(caret);
  return findBrackets(before + character, caret, notation).openers.has(caret);
}

/**
 * @param {Typing} typing
 * @param {string} opener
 * @param {string} closer
 * @returns {Edit | null}
 */
function openPair({ text, selection, notation }, opener, closer) {
  const caret = selection.start;
  if (/[^\s)\]}";,]/.test(text.charAt(caret))) return null;
  const { unmatched, openers } = findBrackets(text, caret, notation);
  const hasSpareCloser = unmatched.some((offset) => offset >= caret && !openers.has(offset) && text[offset] === closer);
  return hasSpareCloser ? null : { ...selection, text: opener + closer, selection: caretAt(caret + 1) };
}

/**
 * Someone who copies a program types its closers too. So a closer that is there already is stepped over, also if it
 * has been moved to the next line.
 * @param {Typing} typing
 * @param {string} closer
 * @returns {Edit | null}
 */
function closePair({ text, selection, notation }, closer) {
  const caret = selection.start;
  const start = lineStart(text, caret);
  const isLineBlank = text.slice(start, caret).trim() === "";
  const next = caret + indentOf(text.slice(caret)).length;
  const { unmatched, openers, partners } = findBrackets(text, caret, notation);
  const isWanted = unmatched.some((offset) => offset < caret && openers.has(offset));
  const endsProse = next === caret && !openers.has(next);
  if (text[next] === closer && !isWanted && (endsProse || (partners.has(next) && !openers.has(next)))) {
    const isOnLaterLine = text.slice(caret, next).includes("\n");
    if (!isOnLaterLine) return { ...selection, text: "", selection: caretAt(next + 1) };
    const kept = isLineBlank ? start : caret;
    const dropped = isLineBlank ? lineStart(text, next) : next;
    return { start: kept, end: dropped, text: "", selection: caretAt(next + 1 - (dropped - kept)) };
  }
  if (!isLineBlank) return null;
  const opener = findBrackets(text.slice(0, caret) + closer, caret, notation).partners.get(caret);
  if (opener === undefined) return null;
  const aligned = indentOf(text.slice(lineStart(text, opener), opener)) + closer;
  return { start, end: caret, text: aligned, selection: caretAt(start + aligned.length) };
}

/**
 * @param {Typing} typing
 * @returns {Edit}
 */
export function breakLine({ text, selection, notation }) {
  const start = lineStart(text, selection.start);
  const line = text.slice(start, selection.start);
  const indent = indentOf(line);
  const firstWord = line.trim().split(/\s/)[0].toLowerCase();
  const [startWord, endWord] = notation.blockWords ?? [];
  if (line.trim().toLowerCase() === endWord) {
    const ended = `${line.trim()}\n`;
    return { start, end: selection.end, text: ended, selection: caretAt(start + ended.length) };
  }
  const { unmatched, openers } = findBrackets(line, line.length, notation);
  const opener = unmatched.findLast((offset) => openers.has(offset));
  const isDeeper = opener !== undefined || (firstWord === startWord && !/\bend\s*$/i.test(line));
  const inserted = `\n${indent}${isDeeper ? INDENT : ""}`;
  const splitsPair = opener !== undefined && pairsOf(notation).get(line[opener]) === text[selection.end];
  const closerLine = splitsPair && line.slice(opener + 1).trim() === "" ? `\n${indent}` : "";
  return { ...selection, text: inserted + closerLine, selection: caretAt(selection.start + inserted.length) };
}

/**
 * Backspace in an empty pair takes both brackets.
 * @param {Typing} typing
 * @returns {Edit | null}
 */
export function deletePair({ text, selection, notation }) {
  const caret = selection.start;
  const closer = pairsOf(notation).get(text.charAt(caret - 1));
  if (caret !== selection.end || !closer || closer !== text[caret]) return null;
  if (!wouldOpen({ text, selection: caretAt(caret - 1), notation }, text[caret - 1])) return null;
  return { start: caret - 1, end: caret + 1, text: "", selection: caretAt(caret - 1) };
}
