// Errors and warnings: marked in the text, and listed below it. Those that a half-typed line may have caused wait.
// It sends a `report` event whenever it has been told of them.

import { byId, capitalised, element, prose } from "../dom.js";
import { count } from "../panels.js";

/** @import { Diagnostic } from "../protocol.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Typist } from "./typist.js" */

export class Problems extends EventTarget {
  /**
   * Those of the text in the editor, or none until it has been checked.
   * @type {Diagnostic[] | null}
   */
  #known = null;
  /** @type {Diagnostic[]} */
  #shown = [];
  #editor;
  #typist;

  /**
   * @param {Editor} editor
   * @param {Typist} typist
   */
  constructor(editor, typist) {
    super();
    this.#editor = editor;
    this.#typist = typist;
    editor.addEventListener("edit", () => (this.#known = null));
    typist.addEventListener("rest", () => this.#known && this.report(this.#known));
  }

  /** @returns {boolean} Those that wait count too. */
  get hasAny() {
    return Boolean(this.#known?.length);
  }

  /**
   * @param {Diagnostic} fault
   * @returns {boolean} One that is shown already does not wait, so that it can be read while it is mended.
   */
  waits(fault) {
    return this.#typist.mayBeCauseOf(fault) && !this.#shown.some(({ message }) => message === fault.message);
  }

  /** @param {Diagnostic[]} diagnostics All that the text in the editor has. */
  report(diagnostics) {
    const due = diagnostics.filter((fault) => !this.waits(fault));
    const isNews = JSON.stringify(due) !== JSON.stringify(this.#shown);
    this.#known = diagnostics;
    this.#shown = due;
    this.#editor.lines.report(due);
    // A screen reader reads the list out whenever it is made anew.
    if (isNews) byId("problems", HTMLElement).replaceChildren(...due.map((fault) => this.#row(fault)));
    this.dispatchEvent(new Event("report"));
  }

  /**
   * @param {Diagnostic} diagnostic
   * @returns {HTMLElement}
   */
  #row(diagnostic) {
    const { severity, kind, line, column, message } = diagnostic;
    const row = element(
      "button",
      `problem ${severity}`,
      element("strong", "", `${kind ?? capitalised(severity)}${line === null ? "" : ` on line ${line}`}`),
      element("span", "", ...prose(capitalised(message))),
      ...details(diagnostic).map((detail) => element("small", "", ...prose(capitalised(detail)))),
    );
    if (line !== null) row.addEventListener("click", () => this.#editor.goTo(line, column));
    return row;
  }
}

/**
 * @param {Diagnostic} diagnostic
 * @returns {string[]}
 */
function details({ labels, help, trace }) {
  return [
    ...labels.filter(({ message }) => message).map(({ line, message }) => `line ${line}: ${message}`),
    ...(help ? [help] : []),
    ...trace.map(({ procedure, line, times }) => {
      const repeats = times > 1 ? `, ${count(BigInt(times))} times` : "";
      return `in \`${procedure}\`, called from line ${line}${repeats}`;
    }),
  ];
}
