// A value that a tab keeps through a reload, and that no other tab sees.

export class TabMemory {
  #key;

  /** @param {string} name */
  constructor(name) {
    // Local files share one storage, and so do the pages of one site.
    this.#key = `leonapad-${name}:${location.pathname}`;
  }

  /** @returns {unknown} `null` if nothing is kept, or the user has turned storage off. */
  read() {
    try {
      return JSON.parse(sessionStorage.getItem(this.#key) ?? "null");
    } catch {
      return null;
    }
  }

  /**
   * @param {unknown} value
   * @returns {boolean} Whether it is kept.
   */
  write(value) {
    try {
      // An older value must not stand in for one that does not fit.
      sessionStorage.removeItem(this.#key);
      if (value !== null) sessionStorage.setItem(this.#key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
}
