// Keeps the drafts in the browser's storage, as `server/draft_store.rs` keeps them in files.

import { Refusal } from "../page/refusal.js";

/** @import { Contents, Edition, StoredDraft } from "../page/protocol.js" */

/** A draft's key is this and its id. Later releases must find it there. */
const PREFIX = "leonapad-draft:";

/** @returns {string[]} */
export function ids() {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  } catch {
    // Storage is denied, which `keep` reports.
    return [];
  }
}

/** @returns {StoredDraft[]} The newest first. What cannot be read as a draft is left alone. */
export function all() {
  const drafts = ids().flatMap((id) => read(id) ?? []);
  return drafts.sort((a, b) => b.milliseconds - a.milliseconds);
}

/**
 * Stores a draft, or removes it if it has no contents. Then removes the drafts that it replaces, unless they have
 * changed since.
 * @param {{ edition: Edition, contents: Contents | null, replaces: Edition[] }} request
 */
export function keep({ edition, contents, replaces }) {
  try {
    if (contents) write(edition, contents);
    else localStorage.removeItem(PREFIX + edition.id);
    for (const { id, revision } of replaces) {
      if ((read(id)?.revision ?? Infinity) <= revision) localStorage.removeItem(PREFIX + id);
    }
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    throw new Refusal(isFull ? "this browser's storage is full" : "this browser lets the page store nothing");
  }
}

/**
 * @param {Edition} edition
 * @param {Contents & { isUnsaved?: boolean, editions?: Edition[] }} copy
 */
function write(edition, copy) {
  const contents = { ...copy, isUnsaved: undefined, editions: undefined };
  localStorage.setItem(PREFIX + edition.id, JSON.stringify({ ...edition, milliseconds: Date.now(), contents }));
}

/**
 * @param {string} id
 * @returns {StoredDraft | null}
 */
function read(id) {
  try {
    const draft = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    const { name, language, text, input } = draft.contents;
    return [name, language, text, input].every((part) => typeof part === "string") ? draft : null;
  } catch {
    return null;
  }
}
