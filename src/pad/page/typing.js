// The editor's help with indenting. Tab is left alone, so that it moves the focus as it does everywhere else.

const INDENT = "  ";

/** @param {HTMLTextAreaElement} field */
export function attachTyping(field) {
  field.addEventListener("keydown", (event) => {
    // AltGr, which many keyboards need for brackets, may come as Ctrl with Alt.
    if (event.isComposing || event.altKey) return;
    const isCommand = event.ctrlKey || event.metaKey;
    if (event.key === "Enter" && !isCommand) breakLine(field);
    else if (event.key === "]" && isCommand) changeLines(field, (line) => line && INDENT + line);
    else if (event.key === "[" && isCommand) changeLines(field, (line) => line.replace(/^(\t| {1,2})/, ""));
    else return;
    event.preventDefault();
  });
}

/**
 * Types over the selection. No newer interface puts the change on the browser's own undo stack.
 * @param {string} text
 */
function type(text) {
  document.execCommand("insertText", false, text);
}

/**
 * @param {string} text
 * @param {number} offset
 * @returns {number}
 */
function lineStart(text, offset) {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** @param {HTMLTextAreaElement} field */
function breakLine(field) {
  const { value, selectionStart } = field;
  const line = value.slice(lineStart(value, selectionStart), selectionStart);
  const indent = line.slice(0, line.length - line.trimStart().length);
  // Unlike a typed "\n", this scrolls to the new line.
  document.execCommand("insertLineBreak");
  if (indent) type(indent);
}

/**
 * @param {HTMLTextAreaElement} field
 * @param {(line: string) => string} change Applied to each line that the selection touches.
 */
function changeLines(field, change) {
  const { value, selectionStart, selectionEnd } = field;
  const start = lineStart(value, selectionStart);
  const end = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
  const old = value.slice(start, end);
  const changed = old.split("\n").map(change).join("\n");
  if (changed === old) return;
  field.setSelectionRange(start, end);
  type(changed);
  const caret = Math.max(start, selectionStart + changed.length - old.length);
  if (selectionStart === selectionEnd) field.setSelectionRange(caret, caret);
  else field.setSelectionRange(start, start + changed.length);
}
