// The program in the editor: its name and language, where it came from, and whether it has been saved. It sends a
// `load` event when the editor gets another program, and a `change` event when anything that a draft holds changes.

import { hideBanner, showBanner } from "../banners.js";
import { byId } from "../dom.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { DiskFile, Draft, Language, Source } from "../protocol.js" */
/** @import { Copy } from "./storage.js" */

/**
 * What undo brings back along with a text.
 * @typedef {object} Origin
 * @property {string} name
 * @property {string} language
 * @property {string | null} pristine The text as it was opened or downloaded. It can be had again, so it is no loss.
 * @property {boolean} [wasDownloaded] A download may be cancelled unseen, so the text keeps its draft.
 * @property {boolean} isForeign Whether the text began as an example or as another file, and not as the file on disk.
 * @property {string | null} version The version of the file on disk when the text last matched it.
 */

export class ProgramDocument extends EventTarget {
  #languageMenu = byId("language", HTMLSelectElement);
  #input = byId("input", HTMLTextAreaElement);
  #languages;

  /**
   * @param {Editor} editor
   * @param {Language[]} languages
   * @param {DiskFile | null} file
   */
  constructor(editor, languages, file) {
    super();
    this.editor = editor;
    /** As it is on disk now. */
    this.file = file;
    this.#languages = languages;
    /** @type {Origin} */
    this.origin = { name: "", language: languages[0].name, pristine: null, isForeign: false, version: null };
    editor.addEventListener("edit", () => this.#announce());
    this.#input.addEventListener("input", () => this.#announce());
    if (file) warnOfEncoding(file);
  }

  /** @returns {Draft} */
  get draft() {
    return { name: this.file?.name ?? this.origin.name, language: this.origin.language, text: this.editor.text };
  }

  /** @returns {Language} */
  get language() {
    return this.languageCalled(this.origin.language) ?? this.#languages[0];
  }

  /** @returns {boolean} */
  get isUnsaved() {
    return this.editor.text !== (this.file ? this.file.text : this.origin.pristine);
  }

  /** @returns {boolean} Whether the text exists nowhere but in the editor and its draft. */
  get isAtRisk() {
    const { text } = this.editor;
    return this.isUnsaved && text !== this.origin.pristine && text.trim() !== "";
  }

  /** @returns {Copy} */
  get copy() {
    const { isForeign, version, wasDownloaded = false } = this.origin;
    const isUnsaved = this.isUnsaved || (wasDownloaded && !this.file);
    return { ...this.draft, input: this.#input.value, isUnsaved, isForeign, version };
  }

  /**
   * @param {string | null} name
   * @returns {Language | undefined}
   */
  languageCalled(name) {
    return this.#languages.find((language) => language.name === name);
  }

  /**
   * Starts with a draft, else with the file, else with a sample.
   * @param {Copy | null} copy
   * @param {string | null} language The one that was asked for at the launch.
   */
  begin(copy, language) {
    const { name, sample } = this.languageCalled(language) ?? this.#languages[0];
    const source = copy ?? this.file ?? { name: `untitled.${name}`, language: name, text: sample };
    this.#input.value = copy?.input ?? "";
    this.#setOrigin({
      name: source.name,
      language: this.languageCalled(source.language)?.name ?? name,
      pristine: copy?.isUnsaved ? null : source.text,
      isForeign: copy?.isForeign ?? false,
      version: copy ? copy.version : (this.file?.version ?? null),
    });
    this.editor.begin(source.text);
    this.dispatchEvent(new Event("load"));
  }

  /**
   * Puts another text in the editor, in a way that can be undone.
   * @param {Source} source
   * @param {Partial<Origin>} origin
   * @param {boolean} isSameProgram Whether it is a new version of the text that is there.
   */
  replace(source, origin, isSameProgram = false) {
    const { name, language, text } = source;
    warnOfEncoding(source);
    let other = this.origin;
    const swap = () => {
      const present = this.origin;
      this.#setOrigin(other);
      other = present;
      if (!isSameProgram) this.dispatchEvent(new Event("load"));
    };
    const known = this.languageCalled(language)?.name ?? other.language;
    this.#setOrigin({ ...other, name, language: known, pristine: text, wasDownloaded: false, ...origin });
    this.editor.load(text, { swap, keepsPlace: isSameProgram });
    if (!isSameProgram) this.dispatchEvent(new Event("load"));
  }

  /** @param {Partial<Origin>} changes */
  update(changes) {
    const hasNewLanguage = changes.language !== undefined;
    this.#setOrigin({ ...this.origin, ...changes });
    this.#announce();
    if (hasNewLanguage) this.dispatchEvent(new Event("load"));
  }

  /** @param {Origin} origin */
  #setOrigin(origin) {
    this.origin = origin;
    this.#languageMenu.value = origin.language;
    this.editor.notation = this.language.notation;
  }

  #announce() {
    const { name } = this.draft;
    const label = byId("name", HTMLElement);
    label.textContent = name;
    label.title = this.file?.path ?? "";
    byId("unsaved", HTMLElement).hidden = !this.isUnsaved;
    byId("revert", HTMLElement).hidden = !this.isUnsaved || !this.file;
    document.title = `${this.isUnsaved ? "• " : ""}${name} · leonapad`;
    this.dispatchEvent(new Event("change"));
  }
}

/** @param {Source} source */
function warnOfEncoding({ name, guessedEncoding }) {
  const hide = () => hideBanner("encoding");
  if (!guessedEncoding) return hide();
  const text = `${name} is not Unicode, so it was read as ${guessedEncoding}. Check its letters before you save it.`;
  showBanner("encoding", text, { OK: hide });
}
