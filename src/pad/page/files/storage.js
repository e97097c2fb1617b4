// The copies of the editor's contents that the browser holds. The tab's own copy makes a reload show this tab's text
// whatever other tabs do. The shared copy is written only while the server cannot take a draft; release 1.0 kept all
// its drafts there, in the same form.

/** @import { Contents, Edition } from "../protocol.js" */

/** @typedef {Contents & { isUnsaved: boolean, editions?: Edition[] }} Copy With the drafts that it continues. */

export class BrowserCopy {
  #store;
  #key;

  /**
   * @param {() => Storage} store Even naming one may throw, if the user has turned storage off.
   * @param {string} path Of the file that is being edited, if any.
   */
  constructor(store, path) {
    this.#store = store;
    this.#key = `leonapad:${path}`;
  }

  /** @returns {Copy | null} */
  read() {
    try {
      const copy = JSON.parse(this.#store().getItem(this.#key) ?? "null");
      const isWhole = [copy?.name, copy?.text, copy?.input].every((part) => typeof part === "string");
      return isWhole ? { language: "", isForeign: false, version: null, ...copy } : null;
    } catch {
      return null;
    }
  }

  /** @param {Copy | null} copy */
  write(copy) {
    try {
      // An older copy must not stand in for one that does not fit.
      this.#store().removeItem(this.#key);
      if (copy) this.#store().setItem(this.#key, JSON.stringify(copy));
    } catch {
      // The draft on the server is the one that counts.
    }
  }
}
