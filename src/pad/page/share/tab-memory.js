// A value that a tab keeps through a reload, and that no other tab sees.

import { StoredValue } from "../stored-value.js";

export class TabMemory extends StoredValue {
  /** @param {string} name */
  constructor(name) {
    // Local files share one storage, and so do the pages of one site.
    super(() => sessionStorage, `leonapad-${name}:${location.pathname}`);
  }
}
