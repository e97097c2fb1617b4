// Finds and makes elements. Text only ever enters the page as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} called ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Shows the parts of a message that are between backticks as code.
 * @param {string} message
 * @returns {(Node | string)[]}
 */
export function prose(message) {
  return message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * @param {string} text
 * @returns {string}
 */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * Shows a caption over the canvas, or hides it if there is no text.
 * @param {string} id
 * @param {string | null} text
 */
export function caption(id, text) {
  const place = byId(id, HTMLElement);
  place.hidden = !text;
  place.replaceChildren(...prose(text ?? ""));
}

/**
 * @param {string} id
 * @param {() => unknown} act
 */
export function onClick(id, act) {
  byId(id, HTMLElement).addEventListener("click", () => act());
}

/**
 * Debounces work: it is done once the calls for it have paused.
 * @param {number} milliseconds
 * @param {() => unknown} work
 * @returns {{ soon(pause?: number): void, cancel(): void }} `soon` may ask for a pause of another length, or none.
 */
export function debounced(milliseconds, work) {
  let timer = 0;
  return {
    soon(pause = milliseconds) {
      clearTimeout(timer);
      // Even the shortest timer would wait until the browser has painted the last key.
      if (pause === 0) queueMicrotask(work);
      else timer = setTimeout(work, pause);
    },
    cancel: () => clearTimeout(timer),
  };
}

/**
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Makes a button into a toggle.
 * @param {string} id
 * @param {(isPressed: boolean) => void} onChange
 */
export function attachToggle(id, onChange) {
  const button = byId(id, HTMLElement);
  onClick(id, () => {
    const isPressed = button.ariaPressed !== "true";
    button.ariaPressed = String(isPressed);
    onChange(isPressed);
  });
}
