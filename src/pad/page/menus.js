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
  const accept = byId("question-yes", HTMLElement);
  const decline = byId("question-no", HTMLElement);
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
 * Puts a popover below the button that opens it, and lets the arrow keys go through its buttons.
 * @param {string} id
 */
export function attachPopover(id) {
  const menu = byId(id, HTMLElement);
  const opener = byId(`${id}-button`, HTMLElement);
  menu.addEventListener("beforetoggle", () => {
    const { bottom, right } = opener.getBoundingClientRect();
    const room = document.documentElement.clientWidth;
    menu.style.top = `${bottom + GAP / 2}px`;
    menu.style.right = `clamp(${GAP}px, ${room - right}px, ${room - GAP}px - var(--width))`;
    for (const [index, item] of menu.querySelectorAll("button").entries()) item.autofocus = index === 0;
  });
  menu.addEventListener("keydown", (event) => {
    const items = [...menu.querySelectorAll("button")];
    const at = items.findIndex((item) => item === document.activeElement);
    const next = (at + 1) % items.length;
    const to = { ArrowDown: next, ArrowRight: next, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || at < 0) return;
    event.preventDefault();
    items.at(to)?.focus();
  });
}

/**
 * Makes a popover of buttons into a menu.
 * @param {string} id
 * @param {(value: string) => unknown} onChoice
 */
export function attachMenu(id, onChoice) {
  const menu = byId(id, HTMLElement);
  attachPopover(id);
  menu.addEventListener("click", ({ target }) => {
    const item = target instanceof Element ? target.closest("button") : null;
    if (!item) return;
    menu.hidePopover();
    onChoice(item.value);
  });
}
