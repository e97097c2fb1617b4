// A value that the browser stores as JSON, if it has room and the user lets it.

export class StoredValue {
  #store;
  #key;

  /**
   * @param {() => Storage} store Even naming one may throw, if the user has turned storage off.
   * @param {string} key
   */
  constructor(store, key) {
    this.#store = store;
    this.#key = key;
  }

  /** @returns {unknown} `null` if nothing is stored, or it cannot be read. */
  read() {
    try {
      return JSON.parse(this.#store().getItem(this.#key) ?? "null");
    } catch {
      return null;
    }
  }

  /**
   * @param {unknown} value `null` removes it.
   * @returns {boolean} Whether it is stored.
   */
  write(value) {
    try {
      // An older value must not stand in for one that does not fit.
      this.#store().removeItem(this.#key);
      if (value !== null) this.#store().setItem(this.#key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
}
