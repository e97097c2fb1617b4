// The Share menu. It shows a link and copies it, and has a field for opening one.

import { byId, onClick } from "../dom.js";
import { attachPopover } from "../menus.js";
import * as host from "../host.js";
import { forAddress, forThisPage } from "./address.js";
import { LinkError } from "./fragment.js";

/** @import { Setup } from "../protocol.js" */
/** @import { Links } from "./links.js" */

/** Some chat programs cut a message after so many characters. */
const LONG_LINK = 2000;

export class ShareMenu {
  #menu = byId("share", HTMLElement);
  #field = byId("share-link", HTMLInputElement);
  #address = byId("share-address", HTMLInputElement);
  #fragment = "";
  /** What the link on show is called. */
  #what = "";
  #isServed;

  /**
   * @param {Links} links
   * @param {Setup} setup
   */
  constructor(links, { isServed, shareAddress = "" }) {
    this.#isServed = isServed;
    attachPopover("share");
    onClick("share-button", () => this.#menu.matches(":popover-open") || this.#offer("link", links.share()));
    onClick("share-copy", () => this.#copy());
    onClick("share-try", () => this.#open(links, this.#fragment));
    this.#field.addEventListener("focus", () => this.#field.select());

    byId("share-address-label", HTMLElement).hidden = !isServed;
    this.#address.value = shareAddress;
    this.#address.addEventListener("input", () => this.#showLink());
    this.#address.addEventListener("change", () => this.#takeAddress());

    const pasted = byId("share-pasted", HTMLInputElement);
    byId("share-open", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      if (pasted.value.trim()) void this.#open(links, pasted.value);
      pasted.value = "";
    });
  }

  /** @param {string} fragment Of an exercise that has just been made. */
  async offerExercise(fragment) {
    this.#menu.showPopover();
    await this.#offer("exercise's link", Promise.resolve(fragment));
    byId("share-try", HTMLElement).hidden = false;
  }

  /**
   * @param {string} what
   * @param {Promise<string>} fragment
   */
  async #offer(what, fragment) {
    byId("share-try", HTMLElement).hidden = true;
    this.#what = what;
    this.#fragment = "";
    this.#show("Making the link…");
    try {
      this.#fragment = await fragment;
    } catch (error) {
      return this.#refuse(error);
    }
    if (this.#showLink()) await this.#copy();
  }

  /** @returns {boolean} Whether there is one. */
  #showLink() {
    if (!this.#fragment) return false;
    try {
      const { link, note } = this.#isServed
        ? forAddress(this.#fragment, this.#address.value)
        : forThisPage(this.#fragment);
      const warning = link.length > LONG_LINK ? "It is long, and some chat programs will cut it. " : "";
      this.#show(`The ${this.#what} is ready.`, link, warning + note);
    } catch (error) {
      this.#refuse(error);
    }
    return this.#field.value !== "";
  }

  async #takeAddress() {
    if (this.#showLink()) await Promise.all([this.#copy(), host.keepShareAddress(this.#address.value.trim())]);
  }

  async #copy() {
    const link = this.#field.value;
    const isCopied = await copy(this.#field);
    if (link !== this.#field.value) return;
    const outcome = isCopied
      ? `The ${this.#what} is copied.`
      : "The clipboard is closed to this page. Copy the link from here.";
    byId("share-status", HTMLElement).textContent = outcome;
  }

  /**
   * @param {Links} links
   * @param {string} link
   */
  async #open(links, link) {
    this.#menu.hidePopover();
    await links.open(link);
  }

  /** @param {unknown} error */
  #refuse(error) {
    if (!(error instanceof LinkError)) throw error;
    this.#show(error.message);
  }

  /**
   * @param {string} status
   * @param {string} link
   * @param {string} note
   */
  #show(status, link = "", note = "") {
    byId("share-status", HTMLElement).textContent = status;
    byId("share-note", HTMLElement).textContent = note;
    byId("share-copy", HTMLButtonElement).disabled = link === "";
    this.#field.value = link;
  }
}

/**
 * @param {HTMLInputElement} field If the browser refuses, it is left selected for the user to copy.
 * @returns {Promise<boolean>} Whether its text is on the clipboard.
 */
async function copy(field) {
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // A page that came by plain HTTP has no `clipboard`, but may still do this.
    field.focus();
    field.select();
    return document.activeElement === field && document.execCommand("copy");
  }
}
