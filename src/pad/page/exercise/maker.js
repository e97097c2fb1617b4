// The form in which a teacher turns the present program into an exercise.

import { byId, capitalised, onClick, prose } from "../dom.js";
import { whileBusy } from "../panels.js";
import { MAX_TASK, MAX_TITLE } from "../share/contents.js";
import { LinkError } from "../share/fragment.js";
import { isSeed, SEED_RULE } from "../share/seed-number.js";
import { seed } from "../share/seed.js";
import * as host from "../host.js";

/** @import { Terms } from "../protocol.js" */
/** @import { Session } from "../session.js" */
/** @import { Links } from "../share/links.js" */
/** @import { ShareMenu } from "../share/menu.js" */

export class Maker {
  #dialog = byId("maker", HTMLDialogElement);
  #title = byId("maker-name", HTMLInputElement);
  #task = byId("maker-task", HTMLTextAreaElement);
  #seed = byId("maker-seed", HTMLInputElement);
  #input = byId("maker-input", HTMLTextAreaElement);
  #request = new AbortController();
  #session;
  #links;
  #menu;

  /**
   * @param {Session} session
   * @param {Links} links
   * @param {ShareMenu} menu
   */
  constructor(session, links, menu) {
    this.#session = session;
    this.#links = links;
    this.#menu = menu;
    this.#title.maxLength = MAX_TITLE;
    this.#task.maxLength = MAX_TASK;
    onClick("share-exercise", () => this.open());
    onClick("maker-cancel", () => this.#dialog.close());
    this.#dialog.addEventListener("close", () => this.#request.abort());
    this.#dialog.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#submit();
    });
  }

  /** The words of the last exercise stay, so that it can be made again after the model is mended. */
  open() {
    this.#seed.value = seed.value;
    this.#input.value = this.#session.runner.input.join("\n");
    this.#say("");
    this.#dialog.showModal();
  }

  /** @returns {Terms} */
  get #terms() {
    const ignored = [...this.#dialog.querySelectorAll("input")].filter(({ checked }) => checked);
    return {
      tolerance: byId("maker-tolerance", HTMLInputElement).value.trim(),
      ignore: ignored.map(({ value }) => value).join(","),
      seed: this.#seed.value.trim(),
      input: this.#input.value,
    };
  }

  async #submit() {
    const terms = this.#terms;
    if (!isSeed(terms.seed)) return this.#say(`${SEED_RULE}.`);
    this.#request.abort();
    this.#request = new AbortController();
    const { signal } = this.#request;
    this.#say("Running the model…");
    try {
      const fragment = await this.#make(terms, signal);
      signal.throwIfAborted();
      this.#dialog.close();
      await this.#menu.offerExercise(fragment);
    } catch (error) {
      if (error instanceof LinkError) this.#say(error.message);
      else if (error instanceof host.Refusal) this.#say(`${capitalised(error.message)}.`);
      else if (!signal.aborted) throw error;
    }
  }

  /**
   * @param {Terms} terms
   * @param {AbortSignal} signal
   * @returns {Promise<string>} The fragment of its link.
   */
  async #make(terms, signal) {
    const { draft } = this.#session;
    const { model } = await whileBusy(host.makeModel(draft, terms, signal));
    return this.#links.fragmentFor({
      name: `exercise.${draft.language}`,
      language: draft.language,
      text: byId("maker-start", HTMLTextAreaElement).value,
      input: terms.input,
      seed: terms.seed,
      view: null,
      exercise: { title: this.#title.value.trim(), task: this.#task.value.trim(), model, ...terms },
    });
  }

  /** @param {string} text */
  #say(text) {
    byId("maker-status", HTMLElement).replaceChildren(...prose(text));
  }
}
