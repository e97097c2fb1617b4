// Keeps the editor's contents in the browser. The tab's own copy survives a reload whatever other tabs do, and the
// shared copy survives closing the tab.

/** @import { Draft } from "./server.js" */

/**
 * @typedef {Draft & { input: string, isUnsaved: boolean, isForeign: boolean, version: string | null }} Kept
 */

/** Even naming a store may throw, if the user has turned storage off. */
const STORES = [() => sessionStorage, () => localStorage];

/**
 * @param {string} key
 * @param {Kept} kept
 * @returns {boolean} Whether any store took it.
 */
export function keep(key, kept) {
  const json = JSON.stringify(kept);
  const taken = STORES.map((store) => {
    try {
      // An older copy must not stand in for one that does not fit.
      store().removeItem(key);
      store().setItem(key, json);
      return true;
    } catch {
      return false;
    }
  });
  return taken.includes(true);
}

/**
 * @param {string} key
 * @returns {Kept | null}
 */
export function recall(key) {
  const copies = STORES.map((store) => {
    try {
      return JSON.parse(store().getItem(key) ?? "null");
    } catch {
      return null;
    }
  });
  return copies.find((kept) => [kept?.name, kept?.text, kept?.input].every((part) => typeof part === "string")) ?? null;
}
