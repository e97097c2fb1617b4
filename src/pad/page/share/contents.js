// What a link holds. Anyone can make a link, so no field is used before it is checked here.

import { damaged, LinkError, MAX_PROGRAM, tooLarge } from "./fragment.js";
import { isSeed } from "./seed-number.js";

/** @import { Exercise, Language } from "../protocol.js" */

/**
 * @typedef {{ x: number, y: number, width: number, height: number }} Area A centre and a size, in the turtle's units.
 * @typedef {object} Shared
 * @property {string} name
 * @property {string} language
 * @property {string} text
 * @property {string} input
 * @property {string} seed
 * @property {Area | null} view Or none, for all of the drawing.
 * @property {Exercise | null} exercise
 */

/** In UTF-16 units. */
export const MAX_TITLE = 255;
export const MAX_TASK = 10_000;

/**
 * @param {unknown} value
 * @param {Language[]} languages
 * @returns {Shared}
 */
export function checkedContents(value, languages) {
  const { name, language, text, input, seed, view, exercise } = fieldsOf(value, "program");
  return {
    // The name of a download, which is no path and hides no part of itself.
    name: short(name, "name", MAX_TITLE).replace(/[/\\\p{Cc}\p{Bidi_Control}]/gu, "_") || "untitled",
    language: checkedLanguage(language, languages),
    text: lines(text, "program"),
    input: lines(input ?? "", "input"),
    seed: checkedSeed(seed),
    view: isAbsent(view) ? null : checkedArea(view),
    exercise: isAbsent(exercise) ? null : checkedExercise(exercise),
  };
}

/**
 * The engine checks what the model and the options say.
 * @param {unknown} value
 * @returns {Exercise}
 */
export function checkedExercise(value) {
  const { title, task, model, tolerance, ignore, seed, input } = fieldsOf(value, "exercise");
  return {
    title: short(title, "title", MAX_TITLE),
    task: short(task, "task", MAX_TASK),
    model: short(model, "model", 2 * MAX_PROGRAM),
    tolerance: short(tolerance, "tolerance", MAX_TITLE),
    ignore: short(ignore, "list of what to ignore", MAX_TITLE),
    seed: checkedSeed(seed),
    input: lines(input, "input"),
  };
}

/** @type {(value: unknown) => boolean} */
const isAbsent = (value) => value === undefined || value === null;

/** @type {(what: string) => LinkError} */
const invalid = (what) => damaged(`its ${what} is not valid`);

/**
 * @param {unknown} value
 * @param {string} what
 * @returns {Record<string, unknown>}
 */
function fieldsOf(value, what) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalid(what);
  return /** @type {Record<string, unknown>} */ (value);
}

/**
 * @param {unknown} value
 * @param {string} what
 * @param {number} longest
 * @returns {string}
 */
function short(value, what, longest) {
  if (typeof value !== "string" || value.length > longest) throw invalid(what);
  return value.toWellFormed();
}

/**
 * @param {unknown} value
 * @param {string} what
 * @returns {string} With the line ends of a text field.
 */
function lines(value, what) {
  if (typeof value !== "string") throw invalid(what);
  if (new Blob([value]).size > MAX_PROGRAM) throw tooLarge();
  return value.toWellFormed().replace(/\r\n?/g, "\n");
}

/**
 * @param {unknown} value
 * @param {Language[]} languages
 * @returns {string}
 */
function checkedLanguage(value, languages) {
  const name = short(value, "language", 32);
  if (languages.some((language) => language.name === name)) return name;
  throw new LinkError(`This link is in the language “${name}”, which this leonapad does not know.`);
}

/**
 * @param {unknown} value
 * @returns {string}
 */
function checkedSeed(value) {
  if (!isSeed(value)) throw invalid("seed");
  return value;
}

/**
 * @param {unknown} value
 * @returns {Area}
 */
function checkedArea(value) {
  const fields = fieldsOf(value, "view");
  const [x, y, width, height] = [fields.x, fields.y, fields.width, fields.height].map((number) => {
    if (typeof number !== "number" || !Number.isFinite(number)) throw invalid("view");
    return number;
  });
  if (width <= 0 || height <= 0) throw invalid("view");
  return { x, y, width, height };
}
