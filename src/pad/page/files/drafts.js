// Keeps unsaved text on the server. Each load of the page has a draft of its own, so no tab writes over another's.
// A tab that continues an older draft replaces it, but only once something has changed.

import { hideBanner, showBanner } from "../banners.js";
import { debounced } from "../dom.js";
import * as host from "../host.js";
import { BrowserCopy } from "./storage.js";

/** @import { DiskFile, Edition, StoredDraft } from "../protocol.js" */
/** @import { Copy } from "./storage.js" */

/** The text is stored after a short pause in typing, and now and then if there is no pause. In milliseconds. */
const KEEP_AFTER = 200;
const KEEP_AT_LEAST_EVERY = 2000;

/** @returns {string} */
const newId = () => crypto.randomUUID().replaceAll("-", "");

export class Drafts {
  #id = newId();
  /** Counts the changes. Revision 0 is the text that the page started with. */
  #revision = 0;
  #keptRevision = 0;
  #lastSent = performance.now();
  /** @type {Edition[]} */
  #continued = [];
  /** Whether the browser's shared copy holds this tab's text, and so is this tab's to remove. */
  #ownsSharedCopy = false;
  #keeping = debounced(KEEP_AFTER, () => this.keepNow());
  #tabCopy;
  #sharedCopy;
  #read;
  #download;

  /**
   * @param {DiskFile | null} file
   * @param {() => Copy} read The editor's contents.
   * @param {() => void} download
   */
  constructor(file, read, download) {
    this.#tabCopy = new BrowserCopy(() => sessionStorage, file?.path ?? "");
    this.#sharedCopy = new BrowserCopy(() => localStorage, file?.path ?? "");
    this.#read = read;
    this.#download = download;
    addEventListener("pagehide", () => this.keepNow());
    document.addEventListener("visibilitychange", () => this.keepNow());
  }

  /** @returns {boolean} Whether the server has the latest change. */
  get isKept() {
    return this.#keptRevision === this.#revision;
  }

  /**
   * @param {string} id
   * @returns {boolean} Whether a draft is this tab's, or one that this tab continues.
   */
  owns(id) {
    return id === this.#id || this.#continued.some((edition) => edition.id === id);
  }

  /**
   * Chooses what to start with: this tab's text from before a reload, else the newest draft.
   * @param {StoredDraft[]} stored The newest first.
   * @param {DiskFile | null} file
   * @returns {Promise<Copy | null>}
   */
  async recall(stored, file) {
    /** @type {(copy: Copy) => boolean} */
    const isWorthKeeping = (copy) => !file || (copy.isUnsaved && copy.text !== file.text);
    const own = this.#tabCopy.read();
    const shared = this.#sharedCopy.read();
    const drafts = [...stored];
    if (shared && isWorthKeeping(shared) && shared.text !== own?.text) {
      drafts.unshift(await this.#moveToServer(shared));
    } else {
      this.#ownsSharedCopy = shared !== null;
    }
    if (own && (own.editions || isWorthKeeping(own))) {
      this.#continued = own.editions ?? [];
      // The last request of the page before may not have got through.
      this.#revision++;
      return isWorthKeeping(own) ? own : null;
    }
    const newest = drafts.find(({ contents }) => contents.text !== file?.text);
    if (!newest) return null;
    this.continueFrom(newest);
    return { ...newest.contents, isUnsaved: true };
  }

  /** @param {Edition} draft */
  continueFrom({ id, revision }) {
    this.#continued.push({ id, revision });
  }

  /** Leaves the present draft as it is, and goes on in a new one. */
  async setAside() {
    await this.keepNow();
    this.#id = newId();
    this.#continued = [];
  }

  /** @param {Edition} draft */
  async discard({ id, revision }) {
    await host.keep({ id: newId(), revision: 0 }, null, [{ id, revision }]);
  }

  changed() {
    this.#revision++;
    const isOverdue = performance.now() - this.#lastSent > KEEP_AT_LEAST_EVERY;
    if (isOverdue) void this.keepNow();
    else this.#keeping.soon();
  }

  /**
   * Another tab may have continued this one's draft and removed it, or the server may have been away.
   * @param {string[]} ids The drafts that the server has.
   */
  check(ids) {
    if (this.#revision === 0) return;
    if (this.isKept && this.#read().isUnsaved && !ids.includes(this.#id)) this.#revision++;
    void this.keepNow();
  }

  async keepNow() {
    this.#keeping.cancel();
    if (this.isKept) return;
    this.#lastSent = performance.now();
    const edition = { id: this.#id, revision: this.#revision };
    const continued = this.#continued;
    const copy = { ...this.#read(), editions: [...continued, edition] };
    this.#tabCopy.write(copy);
    try {
      await host.keep(edition, copy.isUnsaved ? copy : null, continued);
    } catch (error) {
      this.#fallBack(copy, error);
      return;
    }
    this.#keptRevision = Math.max(this.#keptRevision, edition.revision);
    this.#continued = this.#continued.filter((older) => !continued.includes(older));
    if (this.#ownsSharedCopy) this.#sharedCopy.write(null);
    this.#ownsSharedCopy = false;
    hideBanner("unkept");
  }

  /**
   * @param {Copy} copy
   * @param {unknown} error
   */
  #fallBack(copy, error) {
    if (!copy.isUnsaved) return;
    if (this.#ownsSharedCopy || !this.#sharedCopy.read()?.isUnsaved) {
      this.#sharedCopy.write(copy);
      this.#ownsSharedCopy = true;
    }
    if (error instanceof host.NoAnswer || !(error instanceof Error)) return;
    showBanner("unkept", `Unsaved text cannot be kept: ${error.message}.`, { "Download the text": this.#download });
  }

  /**
   * @param {Copy} contents
   * @returns {Promise<StoredDraft>}
   */
  async #moveToServer(contents) {
    const edition = { id: newId(), revision: 1 };
    try {
      await host.keep(edition, contents, contents.editions ?? []);
      this.#sharedCopy.write(null);
    } catch {
      // It stays in the browser, for the next try.
    }
    return { ...edition, contents, milliseconds: Date.now() };
  }
}
