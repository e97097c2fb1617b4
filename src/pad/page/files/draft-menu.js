// The menu of the file's other drafts: those of other tabs, open or closed.

import { byId, element } from "../dom.js";
import { ask, attachPopover } from "../menus.js";
import * as host from "../host.js";

/** @import { StoredDraft } from "../protocol.js" */
/** @import { ProgramDocument } from "./document.js" */
/** @import { Drafts } from "./drafts.js" */

/**
 * @param {ProgramDocument} program
 * @param {Drafts} drafts
 */
export function attachDraftMenu(program, drafts) {
  const menu = byId("drafts", HTMLElement);
  attachPopover("drafts");

  /** @param {StoredDraft} draft */
  const open = async (draft) => {
    menu.hidePopover();
    if (program.isAtRisk) await drafts.setAside();
    drafts.continueFrom(draft);
    const { isForeign, version, input } = draft.contents;
    byId("input", HTMLTextAreaElement).value = input;
    program.replace(draft.contents, { isForeign, version, pristine: null });
  };

  /** @param {StoredDraft} draft */
  const discard = async (draft) => {
    menu.hidePopover();
    if (await ask("Discard this draft?", "It cannot be brought back.", "Discard")) await drafts.discard(draft);
  };

  menu.addEventListener("beforetoggle", async (event) => {
    if (!(event instanceof ToggleEvent) || event.newState !== "open") return;
    const others = (await host.drafts()).filter(({ id }) => !drafts.owns(id));
    menu.replaceChildren(...others.map((draft) => row(draft, program.draft.text, open, discard)));
    menu.querySelector("button")?.focus();
  });
}

/**
 * @param {StoredDraft} draft
 * @param {string} presentText
 * @param {(draft: StoredDraft) => unknown} open
 * @param {(draft: StoredDraft) => unknown} discard
 * @returns {HTMLElement}
 */
function row(draft, presentText, open, discard) {
  const presentLines = new Set(presentText.split("\n"));
  const lines = draft.contents.text.split("\n").filter((line) => line.trim());
  const telling = lines.find((line) => !presentLines.has(line)) ?? lines[0] ?? "";
  const time = new Date(draft.milliseconds).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const opener = element("button", "", element("code", "", telling.trim().slice(0, 80)), element("small", "", time));
  const remover = element("button", "", "Discard");
  opener.addEventListener("click", () => open(draft));
  remover.addEventListener("click", () => discard(draft));
  return element("div", "draft", opener, remover);
}
