// Ties the editor's keys to what they do.

import { indent, outdent, tab, toggleComment } from "./commands.js";
import { breakLine, deletePair, typeCharacter } from "./typing.js";

/** @import { Edit } from "./changes.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Typing } from "./typing.js" */

/** @type {Record<string, ((typing: Typing) => Edit) | undefined>} */
const LINE_COMMANDS = { "]": indent, "[": outdent, "/": toggleComment };

/** @param {Editor} editor */
export function attachEditorKeys(editor) {
  attachTab(editor);
  editor.field.addEventListener("keydown", (event) => {
    // AltGr, which many keyboards need for brackets, may come as Ctrl with Alt.
    if (event.isComposing || event.altKey || !(event.ctrlKey || event.metaKey)) return;
    // On a keyboard with no Latin letters, the shortcuts go by the place of the key.
    const key = event.key > "\u024f" ? event.code.replace("Key", "").toLowerCase() : event.key.toLowerCase();
    const command = LINE_COMMANDS[key];
    if (command) editor.apply(command(editor));
    else if (key === "z" && !event.shiftKey) editor.undo();
    else if (key === "z" || (key === "y" && event.ctrlKey)) editor.redo();
    else return;
    event.preventDefault();
  });

  // Unlike keys, these events also come from on-screen keyboards and from menus.
  editor.field.addEventListener("beforeinput", (event) => {
    if (event.isComposing || !event.cancelable) return;
    const edit = editFor(event, editor);
    if (edit) editor.apply(edit);
    else if (event.inputType === "historyUndo") editor.undo();
    else if (event.inputType === "historyRedo") editor.redo();
    else return;
    event.preventDefault();
  });
}

/**
 * Tab indents. So that the keyboard is not trapped, a Tab that follows Esc moves the focus.
 * @param {Editor} editor
 */
function attachTab(editor) {
  let followsEscape = false;
  for (const type of ["blur", "pointerdown"]) editor.field.addEventListener(type, () => (followsEscape = false));
  editor.field.addEventListener("keydown", (event) => {
    if (event.key === "Shift") return;
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.isComposing);
    if (event.key === "Tab" && isPlain && !followsEscape && !event.defaultPrevented && !editor.field.readOnly) {
      editor.apply(event.shiftKey ? outdent(editor) : tab(editor));
      event.preventDefault();
    }
    followsEscape = event.key === "Escape";
  });
}

/**
 * @param {InputEvent} event
 * @param {Typing} typing
 * @returns {Edit | null}
 */
function editFor({ inputType, data }, typing) {
  if (inputType === "insertText" && data?.length === 1) return typeCharacter(typing, data);
  if (inputType === "insertLineBreak") return breakLine(typing);
  if (inputType === "deleteContentBackward") return deletePair(typing);
  return null;
}
