// Where the editor's text comes from and goes to: the file on disk, opened files, examples, downloads, and the copy
// that survives a reload.

import { byId, debounced } from "./dom.js";
import { keep, recall } from "./drafts.js";
import { ask, notify } from "./menus.js";
import { sample } from "./reference.js";
import * as server from "./server.js";

/** @import { Editor } from "./editor.js" */
/** @import { DiskFile, Draft, Setup, Source } from "./server.js" */

/** How long a download may take to start. */
const DOWNLOAD_TIME = 60_000;

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function download(contents, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(contents), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_TIME);
}

export class Files {
  #language = byId("language", HTMLSelectElement);
  #input = byId("input", HTMLTextAreaElement);
  #languages = [...this.#language.options].map(({ value }) => value);
  #name = "";
  /**
   * The text as it was last loaded or saved, if that is known.
   * @type {string | null}
   */
  #savedText = null;
  /** Whether the text began as an example or as another file, and not as the file on disk. */
  #isForeign = false;
  /** That example or file. It can be opened again, so it is no loss. */
  #foreignText = "";
  #isSaving = false;
  #keeping = debounced(400, () => this.#keep());
  /** @type {DiskFile | null} */
  #file;
  #editor;
  #onLoad;

  /**
   * @param {Editor} editor
   * @param {DiskFile | null} file
   * @param {() => void} onLoad Called when the editor has a new text.
   */
  constructor(editor, file, onLoad) {
    this.#editor = editor;
    this.#file = file;
    this.#onLoad = onLoad;
    addEventListener("pagehide", () => this.#keep());
    addEventListener("beforeunload", (event) => {
      if (!this.#keep() && this.#isUnsaved) event.preventDefault();
    });
  }

  /** @returns {Draft} */
  get draft() {
    return { name: this.#file?.name ?? this.#name, language: this.#language.value, text: this.#editor.text };
  }

  /** @returns {boolean} */
  get #isUnsaved() {
    return this.#editor.text !== this.#savedText;
  }

  /** @returns {string} */
  get #key() {
    return `leonapad:${this.#file?.path ?? ""}`;
  }

  /**
   * Starts with what was left unsaved, else with the file, else with a sample.
   * @param {Setup} setup
   */
  begin({ languages, language }) {
    const [file, kept] = [this.#file, recall(this.#key)];
    this.#input.value = kept?.input ?? "";
    if (kept && (!file || (kept.isUnsaved && kept.text !== file.text))) {
      if (file) this.#file = { ...file, version: kept.version };
      this.#isForeign = kept.isForeign;
      this.#load(kept, kept.isUnsaved ? (file?.text ?? null) : kept.text);
    } else if (file) {
      this.#load({ ...file, language: file.language ?? kept?.language ?? null }, file.text);
    } else {
      this.#loadSample(language ?? languages[0].name);
    }
  }

  /** To be called after any change to the text, the language or the input. */
  touch() {
    const { name } = this.draft;
    const label = byId("name", HTMLElement);
    [label.textContent, label.title] = [name, this.#file?.path ?? ""];
    byId("unsaved", HTMLElement).hidden = !this.#isUnsaved;
    byId("revert", HTMLElement).hidden = !this.#isUnsaved || !this.#file;
    document.title = `${this.#isUnsaved ? "• " : ""}${name} · leonapad`;
    this.#keeping.soon();
  }

  /** Follows the language menu. A sample that nobody has changed gives way to the new language's. */
  changeLanguage() {
    const isSample = this.#languages.some((language) => sample(language) === this.#editor.text);
    if (isSample && !this.#file) return this.#loadSample(this.#language.value);
    // The extension would otherwise send `leonavm` to the wrong language.
    const extension = this.#name.split(".").at(-1) ?? "";
    if (this.#languages.includes(extension)) {
      this.#name = this.#name.slice(0, -extension.length) + this.#language.value;
    }
    this.#onLoad();
  }

  /** @param {Source} source An example, or a file that the user picked. */
  async open(source) {
    if (!(await this.#mayDiscard())) return;
    [this.#isForeign, this.#foreignText] = [true, source.text];
    this.#load(source, this.#file?.text ?? source.text);
  }

  async revert() {
    const { file } = await server.start();
    if (!file || !(await this.#mayDiscard())) return;
    [this.#file, this.#isForeign] = [file, false];
    this.#load(file, file.text);
  }

  async save() {
    if (this.#isSaving) return;
    const { name, text } = this.draft;
    this.#isSaving = true;
    try {
      if (!this.#file) download(new Blob([text], { type: "application/octet-stream" }), name);
      else if (!(await this.#write(this.#file, text))) return;
    } finally {
      this.#isSaving = false;
    }
    [this.#savedText, this.#isForeign] = [text, false];
    this.touch();
  }

  /**
   * @param {DiskFile} file
   * @param {string} text
   * @returns {Promise<boolean>} False if the user thought better of it.
   */
  async #write(file, text) {
    const replaces = `The editor holds a different program from the one in ${file.name}.`;
    if (this.#isForeign && file.text && !(await ask(`Replace ${file.name}?`, replaces, "Replace"))) return false;
    let saved = await server.save(text, file.version);
    while (!saved.isWritten) {
      const [title, loss] = saved.version
        ? ["has changed on disk", "Saving overwrites those changes. To see them, cancel and choose Revert."]
        : ["is no longer on disk", "Saving makes the file again."];
      if (!(await ask(`${file.name} ${title}`, loss, "Save anyway"))) {
        this.#savedText = null;
        this.touch();
        return false;
      }
      saved = await server.save(text, saved.version);
    }
    this.#file = { ...file, text, version: saved.version };
    notify(`Saved ${file.name}`);
    return true;
  }

  /** @returns {Promise<boolean>} */
  async #mayDiscard() {
    const isAtRisk = this.#isUnsaved && this.#editor.text !== this.#foreignText && this.#editor.text.trim() !== "";
    return !isAtRisk || ask("Discard your changes?", "The text in the editor has not been saved.", "Discard");
  }

  /** @param {string} language */
  #loadSample(language) {
    this.#load({ name: `untitled.${language}`, language, text: sample(language) }, sample(language));
  }

  /**
   * @param {Source} source
   * @param {string | null} savedText
   */
  #load({ name, language, text }, savedText) {
    if (language && this.#languages.includes(language)) this.#language.value = language;
    [this.#name, this.#savedText] = [name, savedText];
    this.#editor.load(text);
    this.#onLoad();
  }

  /** @returns {boolean} */
  #keep() {
    const state = { isUnsaved: this.#isUnsaved, isForeign: this.#isForeign, version: this.#file?.version ?? null };
    return keep(this.#key, { ...this.draft, ...state, input: this.#input.value });
  }
}
