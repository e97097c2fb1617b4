// Starts the page, and ties its controls and keys to what they do.

import { attachGestures } from "./canvas/gestures.js";
import { CommandLine } from "./command/command-line.js";
import { attachDivider } from "./divider.js";
import { byId, onClick } from "./dom.js";
import { Completion } from "./editor/completion.js";
import { Editor } from "./editor/editor.js";
import { attachHelp } from "./editor/help.js";
import { attachEditorKeys } from "./editor/keys.js";
import { attachOtherLanguage } from "./editor/other-language.js";
import { attachReference } from "./editor/reference.js";
import { watchConnection } from "./files/connection.js";
import { ProgramDocument } from "./files/document.js";
import { attachDraftMenu } from "./files/draft-menu.js";
import { Drafts } from "./files/drafts.js";
import { attachDrop } from "./files/drop.js";
import { attachExamples } from "./files/examples.js";
import { Exporter } from "./files/export.js";
import { Files } from "./files/files.js";
import { complain, notify } from "./menus.js";
import { attachPanels, showStatus } from "./panels.js";
import * as host from "./host.js";
import { Session } from "./session.js";
import { seed } from "./share/seed.js";
import { attachSharing } from "./share/sharing.js";

/** @import { Setup } from "./protocol.js" */

/** @param {Session} session */
function attachRunControls(session) {
  const exporter = new Exporter(session);
  const live = byId("live", HTMLInputElement);
  live.addEventListener("change", () => live.checked && session.run());
  onClick("run", () => session.run());
  onClick("stop", () => {
    exporter.cancel();
    return session.stop();
  });
}

/**
 * @param {Files} files
 * @param {Setup} setup
 */
function attachFileControls(files, { languages }) {
  const languageMenu = byId("language", HTMLSelectElement);
  languageMenu.append(...languages.map(({ name, title }) => new Option(title, name)));
  languageMenu.addEventListener("change", () => files.changeLanguage(languageMenu.value));
  /** @param {File} file */
  const open = async (file) => files.open(await host.decode(file));
  attachDrop(open);
  const picker = byId("picker", HTMLInputElement);
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    // Picking the same file again would otherwise be no change.
    picker.value = "";
    if (file) await open(file);
  });
  onClick("open", () => picker.click());
  onClick("save", () => files.save());
  onClick("revert", () => files.revert());
}

/** @param {Editor} editor */
function attachKeys(editor) {
  /** @type {Record<string, string | undefined>} */
  const buttons = { enter: "run", s: "save", o: "open" };
  addEventListener("keydown", (event) => {
    if (event.isComposing || event.defaultPrevented || document.querySelector("dialog[open], :popover-open")) return;
    const key = event.key.toLowerCase();
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    const isInField =
      event.target instanceof Element && event.target.matches("textarea, input[type=text], input[type=search]");
    const button = key === "escape" ? "stop" : isCommand && !event.shiftKey && buttons[key];
    if (button) byId(button, HTMLElement).click();
    // After Revert or an example, the focus is on a button.
    else if (isCommand && key === "z" && !isInField) editor[event.shiftKey ? "redo" : "undo"]();
    else return;
    event.preventDefault();
  });
}

/** @param {Setup} setup */
async function begin(setup) {
  const { languages, file } = setup;
  const examples = [...languages.flatMap(({ firstSteps }) => firstSteps), ...setup.examples];
  const editor = new Editor(languages[0].notation);
  const program = new ProgramDocument(editor, languages, file);
  const files = new Files(program, examples);
  const session = new Session(program, setup.maxSide);
  const drafts = new Drafts(
    file,
    () => program.copy,
    () => files.download(),
  );
  attachFileControls(files, setup);
  attachExamples(languages, examples, program, (example) => files.open(example));
  attachDraftMenu(program, drafts);
  attachRunControls(session);
  attachGestures(session);
  attachPanels();
  attachDivider();
  attachKeys(editor);
  new Completion(editor, (offset) => host.complete(program.draft, offset)).attach();
  new CommandLine(session, (name) => files.changeLanguage(name));
  attachEditorKeys(editor);
  attachHelp(program);
  attachReference(program, (example) => session.tryOut(example));
  attachOtherLanguage(session, (name) => files.changeLanguage(name));
  seed.showFor(program);
  onClick("undo", () => editor.undo());
  onClick("redo", () => editor.redo());

  const recalled = await drafts.recall(setup.drafts, file);
  program.begin(recalled, setup.language);
  if (recalled?.isUnsaved && file) notify("Your unsaved text is back. Revert shows the file instead");
  program.addEventListener("change", () => drafts.changed());
  editor.field.readOnly = false;
  editor.focus();
  void watchConnection(program, files, drafts);
  await attachSharing(session, drafts, setup);
}

// The server may refuse any request. If it is gone altogether, a banner says so instead.
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof host.NoAnswer && document.body.classList.contains("offline"))) complain(event.reason);
  if (event.reason instanceof host.Refusal) event.preventDefault();
});

try {
  await begin(await host.start());
} catch (error) {
  showStatus("leonapad could not start. Reload to try again.");
  complain(error);
}
