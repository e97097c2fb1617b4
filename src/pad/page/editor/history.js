// Undo and redo. The browser's own history cannot go by words, forgets everything when a file is loaded, and takes
// seconds to record a change of many lines.

/** @import { Change, Range } from "./changes.js" */

/**
 * @typedef {object} Step
 * @property {Change} change
 * @property {"typing" | "deleting" | "other"} kind Steps of the first two kinds are joined into words.
 * @property {Range} selectionBefore
 * @property {Range} selectionAfter
 * @property {() => void} [swap] Exchanges what else the step changed, such as the language, with what it was before.
 */

/** The oldest steps are forgotten once all steps together hold this many characters. */
const MAX_CHARACTERS = 16 << 20;

export class History {
  /** @type {Step[]} */
  #done = [];
  /** @type {Step[]} */
  #undone = [];
  #characters = 0;
  #mayJoin = false;

  /** @param {Step} step */
  record(step) {
    for (const undone of this.#undone.splice(0)) this.#characters -= size(undone.change);
    const last = this.#done.at(-1);
    const joined = last && this.#mayJoin && last.kind === step.kind ? join(last.change, step) : null;
    if (last && joined) {
      this.#characters += size(joined) - size(last.change);
      last.change = joined;
      last.selectionAfter = step.selectionAfter;
    } else {
      this.#characters += size(step.change);
      this.#done.push(step);
    }
    this.#mayJoin = true;
    while (this.#characters > MAX_CHARACTERS && this.#done.length > 1) {
      const [oldest] = this.#done.splice(0, 1);
      this.#characters -= size(oldest.change);
    }
  }

  /** @returns {Step | undefined} The step to take back. */
  undo() {
    return this.#move(this.#done, this.#undone);
  }

  /** @returns {Step | undefined} The step to take again. */
  redo() {
    return this.#move(this.#undone, this.#done);
  }

  /**
   * @param {Step[]} from
   * @param {Step[]} to
   * @returns {Step | undefined}
   */
  #move(from, to) {
    const step = from.pop();
    if (step) to.push(step);
    this.#mayJoin = false;
    return step;
  }
}

/**
 * @param {Change} change
 * @returns {number}
 */
function size({ removed, inserted }) {
  return removed.length + inserted.length;
}

/**
 * @param {Change} last
 * @param {Step} step
 * @returns {Change | null} Both as one change, if they are parts of one word.
 */
function join(last, { kind, change }) {
  if (kind === "typing") return joinTyping(last, change);
  if (kind === "deleting") return joinDeleting(last, change);
  return null;
}

/**
 * An input method rewrites the word so far, so a change may start anywhere in the last one.
 * @param {Change} last
 * @param {Change} next
 * @returns {Change | null}
 */
function joinTyping(last, next) {
  const keptLength = next.start - last.start;
  if (keptLength < 0 || keptLength + next.removed.length !== last.inserted.length) return null;
  const kept = last.inserted.slice(0, keptLength);
  if (next.removed === "" && startsWord(kept, next.inserted)) return null;
  return { ...last, inserted: kept + next.inserted };
}

/**
 * @param {Change} last
 * @param {Change} next
 * @returns {Change | null}
 */
function joinDeleting(last, next) {
  const isBackwards = next.start + next.removed.length === last.start;
  if (!isBackwards && next.start !== last.start) return null;
  const left = isBackwards ? next.removed : last.removed;
  const right = isBackwards ? last.removed : next.removed;
  return startsWord(left, right) ? null : { start: next.start, removed: left + right, inserted: "" };
}

/**
 * @param {string} left
 * @param {string} right
 * @returns {boolean} Whether a word starts where the two meet.
 */
function startsWord(left, right) {
  return /\s/.test(left.slice(-1)) && /^\S/.test(right);
}
