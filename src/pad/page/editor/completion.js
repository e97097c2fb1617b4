// Offers the words that can complete the one at the caret.

import { byId, debounced, element, prose } from "../dom.js";
import { findBrackets } from "./brackets.js";
import { caretAt } from "./changes.js";

/** @import { Suggestion } from "../protocol.js" */
/** @import { Editor } from "./editor.js" */

/**
 * The editor, or a field that acts like it.
 * @typedef {Pick<Editor, "field" | "text" | "selection" | "notation" | "apply" | "addEventListener"> &
 *   { lines: Pick<Editor["lines"], "pointOf" | "lineHeight"> }} Field
 */

/** The list opens by itself after this pause, once a word has enough letters. */
const TYPING_PAUSE = 120;
const FEWEST_LETTERS = 2;
const GAP = 4;

/**
 * @param {Suggestion} suggestion
 * @returns {string} Its usage in its own spelling, which may not be the word's usual one.
 */
function usageOf({ name, usage }) {
  const isSpelledSo = usage.split(/[^\p{L}\d_?:]/u).includes(name) || usage.startsWith(`${name} `) || usage === name;
  return isSpelledSo ? usage : usage.replace(/^[^\s(]+/, () => name);
}

export class Completion {
  #list = byId("completions", HTMLElement);
  /** @type {Suggestion[]} */
  #suggestions = [];
  #selected = 0;
  /** Where the word starts. */
  #start = 0;
  /** The caret that the list is for. */
  #caret = 0;
  /** Whether the user has asked for the list or moved in it. Until then, Enter still ends the line. */
  #isInUse = false;
  #requests = 0;
  #pause = debounced(TYPING_PAUSE, () => this.#open(false));
  #editor;
  #suggest;

  /**
   * @param {Field} editor
   * @param {(offset: number) => Promise<{ start: number, suggestions: Suggestion[] }>} suggest
   */
  constructor(editor, suggest) {
    this.#editor = editor;
    this.#suggest = suggest;
  }

  /** @returns {boolean} All fields share one list, which serves the one that has the focus. */
  get #isOpen() {
    return !this.#list.hidden && document.activeElement === this.#editor.field;
  }

  attach() {
    const { field } = this.#editor;
    this.#editor.addEventListener("edit", (event) => this.#edited(event instanceof CustomEvent ? event.detail : ""));
    field.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.#takeKey(event)) event.preventDefault();
    });
    field.addEventListener("blur", () => this.#close());
    field.addEventListener("scroll", () => this.#place());
    document.addEventListener("selectionchange", () => {
      if (this.#isOpen && field.selectionEnd !== this.#caret) this.#close();
    });
    // The focus stays in the text.
    this.#list.addEventListener("pointerdown", (event) => event.preventDefault());
  }

  /** @param {string} kind */
  #edited(kind) {
    const wasOpen = this.#isOpen;
    const typed = this.#editor.text.slice(this.#start, this.#editor.selection.end).toLowerCase();
    const stillFitting = this.#suggestions.filter(({ name }) => name.toLowerCase().startsWith(typed));
    if (wasOpen && kind === "typing" && stillFitting.some(({ name }) => name.length > typed.length)) {
      this.#show(stillFitting);
      return;
    }
    this.#close();
    if (kind === "typing" || (kind === "deleting" && wasOpen)) this.#pause.soon();
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {boolean} Whether the key was used.
   */
  #takeKey({ key, ctrlKey, metaKey, shiftKey }) {
    if (key === " " && ctrlKey) {
      // A list that has opened by itself is in use from now on, and not only once the fresh one has come.
      this.#pause.cancel();
      this.#isInUse = true;
      void this.#open(true);
      return true;
    }
    if (this.#list.hidden || ctrlKey || metaKey || shiftKey) return false;
    const move = { ArrowDown: 1, ArrowUp: this.#suggestions.length - 1 }[key];
    if (move !== undefined) {
      this.#isInUse = true;
      this.#select((this.#selected + move) % this.#suggestions.length);
    } else if (key === "Tab" || (key === "Enter" && this.#isInUse)) {
      this.#accept(this.#suggestions[this.#selected]);
    } else if (key === "Escape") {
      this.#close();
    } else {
      return false;
    }
    return true;
  }

  /** @param {boolean} isAskedFor */
  async #open(isAskedFor) {
    const { text, selection, notation } = this.#editor;
    const before = text.slice(Math.max(0, selection.end - FEWEST_LETTERS), selection.end);
    const isWorthAsking = /^[\p{L}:.][\p{L}\d_]$/u.test(before) && !/[\p{L}\d_]/u.test(text.charAt(selection.end));
    if (!isAskedFor && (!isWorthAsking || findBrackets(text, selection.end, notation).isInProse(selection.end))) return;
    const request = ++this.#requests;
    const answer = await this.#suggest(selection.end).catch(() => null);
    if (!answer || request !== this.#requests || this.#editor.selection.end !== selection.end) return;
    const typed = text.slice(answer.start, selection.end);
    // A word that is whole already needs no list.
    if (!isAskedFor && answer.suggestions.some(({ name }) => name === typed)) return;
    this.#start = answer.start;
    this.#isInUse = isAskedFor;
    if (answer.suggestions.length > 0) this.#show(answer.suggestions);
  }

  /** @param {Suggestion[]} suggestions */
  #show(suggestions) {
    this.#suggestions = suggestions;
    this.#caret = this.#editor.selection.end;
    const options = suggestions.map((suggestion, index) => {
      const help = element("small", "", ...prose(suggestion.help));
      const option = element("div", "", element("code", "", usageOf(suggestion)), help);
      option.id = `completion-${index}`;
      option.role = "option";
      option.addEventListener("click", () => this.#accept(suggestion));
      return option;
    });
    this.#list.replaceChildren(...options);
    this.#list.hidden = false;
    this.#place();
    this.#select(0);
  }

  #place() {
    if (!this.#isOpen) return;
    const { field, lines } = this.#editor;
    const box = field.getBoundingClientRect();
    const word = lines.pointOf(this.#start);
    const left = box.left + word.x - field.scrollLeft;
    const top = box.top + word.y - field.scrollTop;
    const { offsetWidth, offsetHeight, style } = this.#list;
    const fitsBelow = top + lines.lineHeight + offsetHeight < (visualViewport?.height ?? innerHeight);
    style.left = `${Math.max(GAP, Math.min(left - 2 * GAP, innerWidth - offsetWidth - GAP))}px`;
    style.top = `${fitsBelow || top < offsetHeight ? top + lines.lineHeight : top - offsetHeight}px`;
  }

  /** @param {number} index */
  #select(index) {
    this.#selected = index;
    for (const [at, option] of [...this.#list.children].entries()) option.ariaSelected = String(at === index);
    const option = this.#list.children[index];
    option.scrollIntoView({ block: "nearest" });
    this.#editor.field.setAttribute("aria-activedescendant", option.id);
  }

  /** @param {Suggestion} suggestion */
  #accept({ name }) {
    const start = this.#start;
    this.#close();
    this.#editor.apply({ start, end: this.#caret, text: name, selection: caretAt(start + name.length) });
  }

  #close() {
    this.#requests++;
    this.#pause.cancel();
    this.#list.hidden = true;
    this.#editor.field.removeAttribute("aria-activedescendant");
  }
}
