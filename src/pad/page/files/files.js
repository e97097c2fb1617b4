// Open, Save and Revert, and following the file on disk.

import { hideBanner, showBanner } from "../banners.js";
import { ask, notify } from "../menus.js";
import * as host from "../host.js";
import { download } from "./download.js";

/** @import { DiskFile, Example, Source } from "../protocol.js" */
/** @import { ProgramDocument } from "./document.js" */

export class Files {
  /** Goes up when a save starts and when it ends, so that an answer from before then can be dropped. */
  #saveCount = 0;
  #isSaving = false;
  #document;
  #examples;

  /**
   * @param {ProgramDocument} document
   * @param {Example[]} examples All of them, the first steps too.
   */
  constructor(document, examples) {
    this.#document = document;
    this.#examples = examples;
    document.addEventListener("change", () => this.#showConflict());
  }

  /** @param {Source} source An example, or a file that the user picked. */
  async open(source) {
    if (await this.#mayDiscard()) this.#document.replace(source, { isForeign: true });
  }

  /**
   * An example or a sample that nobody has changed gives way to one in the new language. Other text stays.
   * @param {string} name
   */
  changeLanguage(name) {
    const { draft, file, language: old, origin, isUnsaved } = this.#document;
    const language = this.#document.languageCalled(name);
    if (!language) return;
    const isExample = draft.text === old.sample || this.#examples.some(({ text }) => text === draft.text);
    if (isExample && (!file || isUnsaved)) {
      const step = old.firstSteps.findIndex(({ text }) => text === draft.text);
      const sample = { name: `untitled.${name}`, language: name, text: language.sample };
      this.#document.replace(language.firstSteps[step] ?? sample, { isForeign: true });
      return;
    }
    // The extension would otherwise send `leonavm` to the wrong language.
    const extension = origin.name.slice(origin.name.lastIndexOf(".") + 1);
    const isNamedForLanguage = this.#document.languageCalled(extension.toLowerCase()) !== undefined;
    const renamed = isNamedForLanguage ? origin.name.slice(0, -extension.length) + name : origin.name;
    this.#document.update({ language: name, name: renamed });
  }

  async revert() {
    const file = await host.load();
    if (file && (await this.#mayDiscard())) this.#take(file, !this.#document.origin.isForeign);
  }

  download() {
    const { name, text } = this.#document.draft;
    download(text, name);
    this.#document.update({ pristine: text, wasDownloaded: true });
  }

  async save() {
    const { file } = this.#document;
    if (!file) return this.download();
    if (this.#isSaving) return;
    this.#isSaving = true;
    this.#saveCount++;
    try {
      if (await this.#mayReplace(file)) await this.#write(file, this.#document.draft.text);
    } catch (error) {
      if (!(error instanceof host.Refusal)) throw error;
      const reason = `${file.name} was not saved: ${error.message}`;
      if (await ask("Download the text instead?", reason, "Download")) this.download();
    } finally {
      this.#isSaving = false;
      this.#saveCount++;
    }
  }

  /** @returns {(version: string | null) => Promise<void>} To be told the file's version, if that is asked for now. */
  expectVersion() {
    const saveCount = this.#saveCount;
    const isCurrent = () => saveCount === this.#saveCount && !this.#isSaving;
    return async (version) => {
      const known = this.#document.file;
      if (!known || version === known.version || !isCurrent()) return;
      const file = await host.load();
      if (file && isCurrent()) this.#follow(file);
    };
  }

  /** @param {DiskFile} file It has just changed on disk. */
  #follow(file) {
    const { isUnsaved, draft } = this.#document;
    if (file.version !== null && !isUnsaved && draft.text !== file.text) {
      this.#take({ ...file, language: draft.language }, true);
      notify(`${file.name} changed on disk, and was loaded again`);
      return;
    }
    this.#document.file = file;
    this.#document.update(draft.text === file.text ? { version: file.version, isForeign: false } : { pristine: null });
  }

  /**
   * @param {DiskFile} file
   * @param {boolean} isSameProgram
   */
  #take(file, isSameProgram) {
    const hasSameLanguage = file.language === this.#document.draft.language;
    this.#document.file = file;
    this.#document.replace(file, { isForeign: false, version: file.version }, isSameProgram && hasSameLanguage);
  }

  #showConflict() {
    const { file, origin, isUnsaved } = this.#document;
    if (!file || !isUnsaved || file.version === origin.version) return hideBanner("conflict");
    const keepMine = () => this.#document.update({ version: this.#document.file?.version ?? null });
    if (file.version === null) {
      showBanner("conflict", `${file.name} is no longer on disk. Save makes it again.`, { OK: keepMine });
      return;
    }
    const text = `${file.name} has changed on disk, and the text here has changes of its own.`;
    showBanner("conflict", text, { "Load from disk": () => this.revert(), "Keep mine": keepMine });
  }

  /**
   * @param {DiskFile} file
   * @returns {Promise<boolean>}
   */
  async #mayReplace(file) {
    const { language, origin } = this.#document;
    const named = this.#document.languageCalled(file.namedLanguage);
    if (named && named !== language) {
      const mismatch = `The text is ${language.title}, but a file called ${file.name} is read as ${named.title}.`;
      const loss = file.text && origin.isForeign ? " The program that it holds now would be replaced." : "";
      return ask(`Save ${language.title} in ${file.name}?`, mismatch + loss, "Save anyway");
    }
    if (!origin.isForeign || !file.text) return true;
    return ask(
      `Replace ${file.name}?`,
      `The editor holds a different program from the one in ${file.name}.`,
      "Replace",
    );
  }

  /**
   * @param {DiskFile} file
   * @param {string} text
   */
  async #write(file, text) {
    let saved = await host.save(text, this.#document.origin.version);
    while (!saved.isWritten) {
      const [title, loss] = saved.version
        ? ["has changed on disk", "Saving overwrites those changes. To see them, cancel and choose Revert."]
        : ["is no longer on disk", "Saving makes the file again."];
      if (!(await ask(`${file.name} ${title}`, loss, "Save anyway"))) return;
      saved = await host.save(text, saved.version);
    }
    this.#document.file = { ...file, text, version: saved.version };
    this.#document.update({ version: saved.version, isForeign: false, pristine: null });
    notify(`Saved ${file.name}`);
  }

  /** @returns {Promise<boolean>} */
  async #mayDiscard() {
    const text = "The text in the editor has not been saved. Undo brings it back until you leave this page.";
    return !this.#document.isAtRisk || ask("Discard your changes?", text, "Discard");
  }
}
