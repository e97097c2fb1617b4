// Has the text coloured after each change.

import { debounced } from "../dom.js";
import * as host from "../host.js";

/** @import { ProgramDocument } from "../files/document.js" */

/** A text of this many characters is sent to the engine in the pauses of typing, and not after every key. */
export const LONG_TEXT = 20_000;
const TYPING_PAUSE = 300;
/** The colours move along with an edit, so the new ones can let the new picture go first. */
const PICTURE_TIME = 50;

/** @param {ProgramDocument} program */
export function attachColourer(program) {
  const { editor } = program;
  let isAsking = false;
  /** Asks for one text at a time, so that fast typing builds no queue. */
  async function colour() {
    if (isAsking) return;
    isAsking = true;
    const { draft } = program;
    // The check of the text meets the same failure, and reports it.
    const colouring = await host.colour(draft).catch(() => null);
    isAsking = false;
    if (draft.text !== editor.text || draft.language !== program.draft.language) await colour();
    else if (colouring) editor.lines.colour(colouring);
  }
  const pause = debounced(PICTURE_TIME, colour);
  editor.addEventListener("edit", () => pause.soon(editor.text.length < LONG_TEXT ? PICTURE_TIME : TYPING_PAUSE));
  program.addEventListener("load", colour);
}
