// The line of help on the word at the caret or under the pointer.

import { byId, debounced, element, prose } from "../dom.js";
import * as host from "../host.js";

/** @import { ProgramDocument } from "../files/document.js" */

/** How long the caret or the pointer must rest on a word. */
const REST = 250;

/** @param {ProgramDocument} program */
export function attachHelp(program) {
  const { field, lines } = program.editor;
  /** @type {number | null} */
  let pointedAt = null;
  let requests = 0;
  const rest = debounced(REST, async () => {
    const request = ++requests;
    const help = await host.explain(program.draft, pointedAt ?? field.selectionEnd).catch(() => null);
    if (request !== requests) return;
    const parts = help ? [element("code", "", help.usage), " ", ...prose(help.help)] : [];
    byId("help", HTMLElement).replaceChildren(...parts);
  });
  /** @param {number | null} offset */
  const lookAt = (offset) => {
    pointedAt = offset;
    rest.soon();
  };
  document.addEventListener("selectionchange", () => document.activeElement === field && lookAt(null));
  program.editor.addEventListener("edit", () => lookAt(null));
  field.addEventListener("pointerleave", () => lookAt(null));
  field.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    const offset = lines.offsetAt({ x: offsetX + field.scrollLeft, y: offsetY + field.scrollTop });
    if (offset !== pointedAt) lookAt(offset);
  });
}
