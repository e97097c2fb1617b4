// What lies over the page: menus, questions and passing notices.

import { byId, capitalised, debounced, prose } from "./dom.js";

const GAP = 8;
const notice = byId("notice", HTMLElement);
const expiry = debounced(5000, () => notice.replaceChildren());

/** @param {string} message */
export function notify(message) {
  notice.replaceChildren(...prose(message));
  expiry.soon();
}

/** @param {unknown} error */
export function complain(error) {
  notify(capitalised(error instanceof Error ? error.message : String(error)));
}

/**
 * @param {string} title
 * @param {string} text
 * @param {string} yes The label of the button that goes ahead.
 * @returns {Promise<boolean>}
 */
export function ask(title, text, yes) {
  const dialog = byId("question", HTMLDialogElement);
  const [accept, decline] = [byId("question-yes", HTMLElement), byId("question-no", HTMLElement)];
  byId("question-title", HTMLElement).textContent = title;
  byId("question-text", HTMLElement).textContent = text;
  accept.textContent = yes;
  dialog.showModal();
  return new Promise((resolve) => {
    /** @type {(answer: boolean) => () => void} */
    const closeWith = (answer) => () => {
      dialog.close();
      resolve(answer);
    };
    accept.onclick = closeWith(true);
    decline.onclick = dialog.oncancel = closeWith(false);
  });
}

/**
 * Makes a popover of buttons into a menu below the button that opens it.
 * @param {string} id
 * @param {(value: string) => unknown} onChoice
 */
export function attachMenu(id, onChoice) {
  const [menu, opener] = [byId(id, HTMLElement), byId(`${id}-button`, HTMLElement)];
  const items = [...menu.querySelectorAll("button")];
  if (items.length > 0) items[0].autofocus = true;
  menu.addEventListener("beforetoggle", () => {
    const { bottom, right } = opener.getBoundingClientRect();
    const room = document.documentElement.clientWidth;
    menu.style.top = `${bottom + GAP / 2}px`;
    menu.style.right = `clamp(${GAP}px, ${room - right}px, ${room - GAP}px - var(--width))`;
  });
  menu.addEventListener("keydown", (event) => {
    const at = items.findIndex((item) => item === document.activeElement);
    const to = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    items.at(to)?.focus();
  });
  for (const item of items) {
    item.addEventListener("click", () => {
      menu.hidePopover();
      onChoice(item.value);
    });
  }
}
