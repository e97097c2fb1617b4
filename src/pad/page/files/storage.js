// The copies of the editor's contents that the browser holds. The tab's own copy makes a reload show this tab's text
// whatever other tabs do. The shared copy is written only while the server cannot take a draft; release 1.0 kept all
// its drafts there, in the same form.

import { StoredValue } from "../stored-value.js";

/** @import { Contents, Edition } from "../protocol.js" */

/** @typedef {Contents & { isUnsaved: boolean, editions?: Edition[] }} Copy With the drafts that it continues. */

export class BrowserCopy extends StoredValue {
  /**
   * @param {() => Storage} store
   * @param {string} path Of the file that is being edited, if any.
   */
  constructor(store, path) {
    super(store, `leonapad:${path}`);
  }

  /** @returns {Copy | null} */
  read() {
    const copy = /** @type {any} */ (super.read());
    const isWhole = [copy?.name, copy?.text, copy?.input].every((part) => typeof part === "string");
    return isWhole ? { language: "", isForeign: false, version: null, ...copy } : null;
  }
}
