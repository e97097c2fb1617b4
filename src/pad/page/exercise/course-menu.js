// The Exercises menu, and the way from one of its exercises to the next.

import { byId, element, onClick } from "../dom.js";
import { attachMenu } from "../menus.js";
import { whileBusy } from "../panels.js";
import * as host from "../host.js";
import { COURSE } from "./course.js";

/** @import { Links } from "../share/links.js" */
/** @import { Practice } from "./practice.js" */

/** A pupil may choose any pen. */
const TERMS = { tolerance: "", ignore: "color,width", seed: "1", input: "" };

/** @type {(index: number) => string} */
const titleOf = (index) => `${index + 1}. ${COURSE[index].title}`;

/**
 * @param {Links} links
 * @param {Practice} practice
 * @param {() => void} makeOwn
 */
export function attachCourse(links, practice, makeOwn) {
  /** @param {number} index */
  const begin = async (index) => {
    const { task, start, answer } = COURSE[index];
    const draft = { name: `exercise-${index + 1}.logo`, language: "logo", text: answer };
    const { model } = await whileBusy(host.makeModel(draft, TERMS));
    const exercise = { title: titleOf(index), task, model, ...TERMS };
    await links.show({ ...draft, text: start, input: "", seed: TERMS.seed, view: null, exercise });
  };

  const items = COURSE.map((_, index) => Object.assign(element("button", "", titleOf(index)), { value: index }));
  byId("course", HTMLElement).replaceChildren(...items);
  attachMenu("exercises", (value) => (value === "own" ? makeOwn() : begin(Number(value))));

  const present = () => COURSE.findIndex(({ task }) => task === practice.exercise?.task);
  onClick("exercise-next", () => begin(present() + 1));
  practice.addEventListener("change", () => {
    byId("exercise-next", HTMLElement).hidden = present() < 0 || present() === COURSE.length - 1;
  });
}
