// The menu of examples. The present language comes first, and starts with its first steps.

import { byId, element } from "../dom.js";
import * as host from "../host.js";
import { attachMenu } from "../menus.js";

/** @import { Example, Language } from "../protocol.js" */
/** @import { ProgramDocument } from "./document.js" */

/**
 * @param {Language[]} languages
 * @param {Example[]} examples
 * @param {ProgramDocument} program
 * @param {(example: Example) => unknown} open
 */
export function attachExamples(languages, examples, program, open) {
  const menu = byId("examples", HTMLElement);
  const sections = languages.map((language) => {
    const own = examples.filter((example) => example.language === language.name);
    const tiles = element("div", "tiles", ...own.map(tile));
    const section = element("div", "", element("h2", "", language.title), tiles);
    return { language, section };
  });
  const arrange = () => {
    const present = sections.filter(({ language }) => language === program.language);
    const others = sections.filter(({ language }) => language !== program.language);
    menu.replaceChildren(...[...present, ...others].map(({ section }) => section));
  };
  arrange();
  program.addEventListener("load", arrange);
  attachMenu("examples", (name) => {
    const example = examples.find((example) => example.name === name);
    if (example) open(example);
  });
}

/**
 * @param {Example} example
 * @returns {HTMLElement}
 */
function tile({ name, title }) {
  const thumbnail = element("img", "");
  thumbnail.alt = "";
  // No picture is drawn until its tile comes into sight.
  const watcher = new IntersectionObserver(async (sightings) => {
    if (!sightings.some(({ isIntersecting }) => isIntersecting)) return;
    watcher.disconnect();
    thumbnail.src = await host.thumbnail(name);
  });
  watcher.observe(thumbnail);
  const button = element("button", "tile", thumbnail, title);
  button.value = name;
  return button;
}
