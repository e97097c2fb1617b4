// Turns the state of the page into a link, and a link into the state of the page. The address bar holds a link only
// for as long as the page shows what it says, so a reload never takes back an edit.

import { hideBanner, showBanner } from "../banners.js";
import { deepestScale, SMALLEST_SCALE } from "../canvas/camera.js";
import { byId } from "../dom.js";
import { ask, notify } from "../menus.js";
import { checkedContents } from "./contents.js";
import { isLink, LinkError, pack, unpack } from "./fragment.js";
import { seed } from "./seed.js";

/** @import { Practice } from "../exercise/practice.js" */
/** @import { Drafts } from "../files/drafts.js" */
/** @import { Setup } from "../protocol.js" */
/** @import { Session } from "../session.js" */
/** @import { Area, Shared } from "./contents.js" */

export class Links {
  #input = byId("input", HTMLTextAreaElement);
  /**
   * The state that the link in the address bar stands for.
   * @type {unknown[] | null}
   */
  #linkedState = null;
  /** One thing is opened at a time. */
  #opening = Promise.resolve();
  #session;
  #program;
  #stage;
  #drafts;
  #practice;
  #setup;

  /**
   * @param {Session} session
   * @param {Drafts} drafts
   * @param {Practice} practice
   * @param {Setup} setup
   */
  constructor(session, drafts, practice, setup) {
    this.#session = session;
    this.#program = session.program;
    this.#stage = session.stage;
    this.#drafts = drafts;
    this.#practice = practice;
    this.#setup = setup;
  }

  /** Opens the link that the page was loaded with, and from then on any that is entered or pasted. */
  async attach() {
    for (const part of [this.#program, this.#practice, seed])
      part.addEventListener("change", () => this.#dropIfStale());
    this.#stage.addEventListener("show", () => this.#dropIfStale());
    addEventListener("hashchange", () => this.#openAddress());
    addEventListener("paste", (event) => this.#openPasted(event));
    await this.#openAddress();
  }

  /** @returns {Promise<string>} The fragment of a link to what the page shows, which is now in the address bar. */
  async share() {
    const state = this.#state;
    const fragment = await this.fragmentFor({
      ...this.#session.draft,
      input: this.#input.value,
      seed: seed.value,
      view: this.#area,
      exercise: this.#practice.exercise,
    });
    this.#setAddress(fragment, state);
    this.#dropIfStale();
    return fragment;
  }

  /**
   * @param {Shared} contents
   * @returns {Promise<string>} No link is made that could not be opened.
   */
  async fragmentFor(contents) {
    return pack(checkedContents(contents, this.#setup.languages));
  }

  /**
   * @param {string} link
   * @returns {Promise<boolean>} Whether it was opened. If not, the user knows why.
   */
  async open(link) {
    try {
      return await this.show(checkedContents(await unpack(link), this.#setup.languages));
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      showBanner("link", error.message, { OK: () => hideBanner("link") });
      return false;
    }
  }

  /**
   * @param {Shared} contents
   * @returns {Promise<boolean>} Whether the user went ahead.
   */
  show(contents) {
    const shown = this.#opening.then(() => this.#showNow(contents));
    this.#opening = shown.then(ignore, ignore);
    return shown;
  }

  /**
   * @param {Shared} contents
   * @returns {Promise<boolean>}
   */
  async #showNow({ name, language, text, input, view, exercise, seed: digits }) {
    const { draft } = this.#session;
    if (text !== draft.text || language !== draft.language || input !== this.#input.value) {
      if (!(await this.#setTextAside())) return false;
      this.#input.value = input;
      this.#program.replace({ name, language, text }, { isForeign: true });
    }
    hideBanner("link");
    seed.value = digits;
    this.#practice.begin(exercise);
    if (view) this.#lookAt(view);
    return true;
  }

  /** @returns {Promise<boolean>} Whether the editor's text may now be replaced. */
  async #setTextAside() {
    const { editor, isAtRisk } = this.#program;
    // A key that came after the draft was stored would be in no draft.
    editor.field.readOnly = true;
    await this.#drafts.keepNow();
    const loss = "The text in the editor cannot be kept as a draft. Undo brings it back until you leave this page.";
    const isSafe = !isAtRisk || this.#drafts.isKept;
    const mayReplace = isSafe || (await ask("Replace your text?", loss, "Replace"));
    if (mayReplace) await this.#drafts.setAside();
    editor.field.readOnly = false;
    if (isAtRisk && isSafe) notify("Your own text is kept under Drafts");
    return mayReplace;
  }

  async #openAddress() {
    const { hash } = location;
    if (hash === "") return;
    this.#linkedState = null;
    const isOpened = await this.open(hash);
    if (location.hash !== hash) return;
    // The address of a leonapad holds its token, and must not look like a link to pass on.
    if (isOpened && !this.#setup.isServed) this.#linkedState = this.#state;
    else this.#setAddress(null, null);
  }

  /** @param {ClipboardEvent} event */
  async #openPasted(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!isLink(text) || this.#takesLinkAsText(event.target)) return;
    event.preventDefault();
    await this.open(text);
  }

  /**
   * @param {EventTarget | null} target
   * @returns {boolean} True for a field other than the editor, and for a comment in the editor.
   */
  #takesLinkAsText(target) {
    const { editor, language } = this.#program;
    if (target !== editor.field) return target instanceof Element && target.matches("textarea, input[type=text]");
    const before = editor.text.slice(0, editor.selection.start);
    return before.slice(before.lastIndexOf("\n") + 1).trim() === language.notation.commentStart;
  }

  /** @returns {unknown[]} All that a link depends on. */
  get #state() {
    const { text, language } = this.#session.draft;
    const view = this.#stage.isFollowing ? null : this.#stage.paper.view;
    return [text, language, this.#input.value, seed.value, view, this.#practice.exercise];
  }

  #dropIfStale() {
    const linked = this.#linkedState;
    if (linked && this.#state.some((part, index) => part !== linked[index])) this.#setAddress(null, null);
  }

  /**
   * @param {string | null} fragment
   * @param {unknown[] | null} state
   */
  #setAddress(fragment, state) {
    const address = new URL(location.href);
    address.hash = fragment ?? "";
    history.replaceState(null, "", address);
    this.#linkedState = state;
  }

  /** @returns {Area | null} What the canvas shows, if the user has chosen that. */
  get #area() {
    if (this.#stage.isFollowing) return null;
    const { view, size } = this.#stage.paper;
    return { x: view.x, y: view.y, width: size.width / view.scale, height: size.height / view.scale };
  }

  /** @param {Area} area All of it comes into sight, on a canvas of any shape. */
  #lookAt({ x, y, width, height }) {
    const { size } = this.#stage.paper;
    const scale = Math.min(size.width / width, size.height / height, deepestScale({ x, y }));
    this.#stage.lookAt({ x, y, scale: Math.max(scale, SMALLEST_SCALE) });
  }
}

function ignore() {}
