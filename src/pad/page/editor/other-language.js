// Offers to switch, if a text with faults seems to be written in another language.

import { byId, onClick } from "../dom.js";
import { whileBusy } from "../panels.js";
import * as host from "../host.js";
import { caretAt } from "./changes.js";

/** @import { Language } from "../protocol.js" */
/** @import { Session } from "../session.js" */

/**
 * @param {Session} session
 * @param {(name: string) => void} changeLanguage
 */
export function attachOtherLanguage({ program, editor, problems, typist }, changeLanguage) {
  /** @type {Language | undefined} */
  let offered;
  /** @param {Language | undefined} language */
  const offer = (language) => {
    if (language === offered) return;
    offered = language;
    byId("other-language", HTMLElement).hidden = !language;
    byId("other-language-text", HTMLElement).textContent = language ? `This looks like ${language.title}.` : "";
    byId("switch-language", HTMLElement).textContent = `Switch to ${language?.title}`;
  };
  /** A beginner may type before or after the sample that the pad starts with. That is no part of the program. */
  const ownText = () => editor.text.replace(program.language.sample.trim(), "");

  problems.addEventListener("report", async () => {
    if (!problems.hasAny) return offer(undefined);
    const { draft } = program;
    const name = await whileBusy(host.recognise({ ...draft, text: ownText() })).catch(() => null);
    if (draft.text !== editor.text || draft.language !== program.draft.language) return;
    // The offer holds while the next word is half typed.
    if (name || !typist.isTyping) offer(program.languageCalled(name));
  });
  program.addEventListener("load", () => offer(undefined));
  // If the focus left the text, its errors would appear and push the button from under the pointer.
  byId("switch-language", HTMLElement).addEventListener("mousedown", (event) => event.preventDefault());
  onClick("switch-language", () => {
    if (!offered) return;
    const { name } = offered;
    const text = ownText().trim();
    if (ownText() !== editor.text)
      editor.apply({ start: 0, end: editor.text.length, text, selection: caretAt(text.length) });
    changeLanguage(name);
    editor.focus();
  });
}
