// The seed of every run and export. It stays until the user types or rolls another, and then sends a `change` event.

import { byId, onClick } from "../dom.js";
import { notify } from "../menus.js";
import { isSeed, rolledSeed, SEED_RULE } from "./seed-number.js";
import { TabMemory } from "./tab-memory.js";

/** @import { ProgramDocument } from "../files/document.js" */

/** The words whose results depend on the seed. Only what is shown rests on this, and never what is drawn. */
const RANDOM_WORD = /\b(random|pick)\b/i;

class Seed extends EventTarget {
  #controls = byId("seed-controls", HTMLFieldSetElement);
  #field = byId("seed", HTMLInputElement);
  #memory = new TabMemory("seed");
  #digits = "";

  constructor() {
    super();
    const kept = this.#memory.read();
    this.value = isSeed(kept) ? kept : rolledSeed();
    this.#field.addEventListener("input", () => this.#takeTyped());
    this.#field.addEventListener("change", () => this.#finishTyping());
    onClick("roll", () => this.#roll());
  }

  /** @returns {string} */
  get value() {
    return this.#digits;
  }

  /** @param {string} digits */
  set value(digits) {
    this.#field.value = digits;
    this.#field.ariaInvalid = null;
    this.#take(digits);
  }

  /** @param {boolean} isFixed Whether the user is kept from changing it. */
  set isFixed(isFixed) {
    this.#controls.disabled = isFixed;
  }

  /** @returns {string} What to add to the name of an exported file, so that its drawing can be made again. */
  get nameSuffix() {
    return this.#controls.matches("[hidden], .unused") ? "" : `-seed-${this.value}`;
  }

  /** @param {ProgramDocument} program The seed is shown if its language has random numbers. */
  showFor(program) {
    program.addEventListener("load", () => {
      this.#controls.hidden = !program.language.topics
        .flatMap(({ words }) => words)
        .some(({ usage }) => RANDOM_WORD.test(usage));
    });
    program.addEventListener("change", () => {
      this.#controls.classList.toggle("unused", !RANDOM_WORD.test(program.draft.text));
    });
  }

  /** @param {string} digits */
  #take(digits) {
    if (digits === this.#digits) return;
    this.#digits = digits;
    this.#memory.write(digits);
    this.dispatchEvent(new Event("change"));
  }

  #takeTyped() {
    const typed = this.#field.value.trim();
    this.#field.ariaInvalid = String(!isSeed(typed));
    if (isSeed(typed)) this.#take(typed);
  }

  #finishTyping() {
    if (!isSeed(this.#field.value.trim())) notify(`${SEED_RULE}, so it stays ${this.value}`);
    this.value = this.#digits;
  }

  #roll() {
    const old = this.value;
    while (this.value === old) this.value = rolledSeed();
  }
}

export const seed = new Seed();
