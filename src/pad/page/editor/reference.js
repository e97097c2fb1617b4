// The language's reference: its words by topic, a search, and an example of each to try.

import { byId, element, prose } from "../dom.js";

/** @import { ProgramDocument } from "../files/document.js" */
/** @import { Topic, Word } from "../protocol.js" */

/**
 * @param {ProgramDocument} program
 * @param {(example: string) => unknown} tryOut
 */
export function attachReference(program, tryOut) {
  const search = byId("search", HTMLInputElement);
  const card = byId("card", HTMLElement);
  /** @type {(topic: Topic) => HTMLElement} */
  const section = ({ heading, words }) =>
    element("div", "", element("h2", "", heading), element("dl", "", ...words.map((word) => entry(word, tryOut))));
  const show = () => {
    const { title, introduction, topics } = program.language;
    const wanted = search.value.trim();
    byId("reference-title", HTMLElement).textContent = `${title} reference`;
    if (wanted === "") {
      card.replaceChildren(element("p", "", ...prose(introduction)), ...topics.map(section));
    } else {
      const words = find(topics, wanted);
      const none = element("p", "", `Nothing in ${title} matches “${wanted}”.`);
      card.replaceChildren(words.length > 0 ? section({ heading: `${words.length} found`, words }) : none);
    }
    card.scrollTop = 0;
  };
  search.addEventListener("input", show);
  program.addEventListener("load", show);
}

/**
 * @param {Word} word
 * @param {(example: string) => unknown} tryOut
 * @returns {HTMLElement}
 */
function entry({ name, aliases, usage, help, example }, tryOut) {
  const button = element("button", "", "Try");
  button.ariaLabel = `Try ${name || usage}`;
  button.addEventListener("click", () => tryOut(example));
  const otherNames = aliases.length > 0 ? `or ${aliases.map((alias) => `\`${alias}\``).join(", ")}` : "";
  return element(
    "div",
    "",
    element("dt", "", element("code", "", usage), " ", element("small", "", ...prose(otherNames))),
    element("dd", "", ...prose(help)),
    element("dd", "example", element("pre", "", example), button),
  );
}

/**
 * @param {Topic[]} topics
 * @param {string} wanted
 * @returns {Word[]} First those that are called so, then those whose name starts so, then those that speak of it.
 */
function find(topics, wanted) {
  const sought = plain(wanted);
  const terms = sought.split(/\s+/);
  /** @type {Word[][]} */
  const [named, begun, described] = [[], [], []];
  for (const { heading, words } of topics) {
    for (const word of words) {
      const names = [word.name, ...word.aliases].map(plain);
      const description = plain([...names, word.usage, word.help, heading].join(" "));
      if (names.includes(sought)) named.push(word);
      else if (names.some((name) => name.startsWith(sought))) begun.push(word);
      else if (terms.every((term) => description.includes(term))) described.push(word);
    }
  }
  return [...named, ...begun, ...described];
}

/**
 * @param {string} text
 * @returns {string} The words say "color", and their help says "colour".
 */
function plain(text) {
  return text.toLowerCase().replaceAll("colour", "color");
}
