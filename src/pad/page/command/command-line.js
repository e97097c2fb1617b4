// The command line under the canvas: its field, the list of the lines that it has kept, its buttons and its messages.

import { byId, capitalised, element, onClick, prose } from "../dom.js";
import { caretAt } from "../editor/changes.js";
import { Completion } from "../editor/completion.js";
import { complain } from "../menus.js";
import { whileBusy } from "../panels.js";
import { TabMemory } from "../share/tab-memory.js";
import * as host from "../host.js";
import { CommandField } from "./field.js";

/** @import { Diagnostic, Place } from "../protocol.js" */
/** @import { Session } from "../session.js" */
/** @import { Verdict } from "./commands.js" */

/** A line that starts so would become part of the last expression before it, and change what has been drawn. */
const OPERATOR = /^[-+*/%^=<>]/;
/** After this many milliseconds, a line that has not had its turn says so. */
const LONG_WAIT = 600;

/**
 * @param {Diagnostic} diagnostic
 * @param {number} firstLine That of the command. A fault before it lies in a procedure, and is given its line.
 * @returns {string[]}
 */
function wording({ message, help, line }, firstLine) {
  const place = line !== null && line < firstLine ? ` (line ${line})` : "";
  return [capitalised(message) + place, ...(help ? [capitalised(help)] : [])];
}

export class CommandLine {
  #list = byId("command-lines", HTMLElement);
  #message = byId("command-message", HTMLElement);
  #memory = new TabMemory("commands");
  /**
   * Lines that were cleared, or typed after another program. They can be brought back until a new one is kept.
   * @type {string[]}
   */
  #setAside = [];
  /** Lines take their turns, however fast they come. */
  #queue = Promise.resolve();
  #field;
  #session;
  #commands;
  #changeLanguage;

  /**
   * @param {Session} session
   * @param {(name: string) => void} changeLanguage
   */
  constructor(session, changeLanguage) {
    const { program, commands } = session;
    this.#session = session;
    this.#commands = commands;
    this.#changeLanguage = changeLanguage;
    this.#field = new CommandField(program);
    const remembered = this.#memory.read();
    if (Array.isArray(remembered)) this.#setAside = remembered.map(String);

    new Completion(this.#field, (offset) => this.#complete(offset)).attach();
    this.#field.attachKeys();
    this.#field.addEventListener("enter", () => this.#enter());
    this.#field.addEventListener("edit", () => this.#guide());
    this.#field.field.addEventListener("keydown", ({ key }) => key === "Escape" && this.#say(null));
    this.#message.addEventListener("click", () => this.#say(null));
    onClick("command-enter", () => this.#enter());
    this.#onButton("command-undo", () => this.#replace(commands.lines.slice(0, -1)));
    this.#onButton("command-move", () => this.#moveIntoProgram());
    this.#onButton("command-clear", () => this.#replace([], commands.lines));
    this.#onButton("command-restore", () => this.#replace(this.#setAside, []));
    commands.addEventListener("change", () => this.#showLines());
    session.addEventListener("leave", () => this.#leaveProgram());
    session.addEventListener("point", (event) => event instanceof CustomEvent && this.#point(event.detail));
  }

  /**
   * @param {string} id
   * @param {() => unknown} act
   */
  #onButton(id, act) {
    onClick(id, () => {
      const hadFocus = document.activeElement?.id === id;
      this.#say(null);
      const acting = act();
      // The button may be gone now. On a touch screen, the field would bring up a keyboard.
      const next = matchMedia("(pointer: fine)").matches ? this.#field.field : this.#session.stage.paper.canvas;
      if (hadFocus && !byId(id, HTMLElement).checkVisibility()) next.focus({ preventScroll: true });
      return acting;
    });
  }

  #enter() {
    const line = this.#field.take();
    if (!line) return;
    this.#say(null);
    const isBusy = this.#session.runner.isRunning;
    const reminder = setTimeout(() => isBusy && this.#say("note", "The line waits for the run to end."), LONG_WAIT);
    this.#queue = this.#queue
      .then(async () => {
        const verdict = this.#refusalOf(line) ?? (await this.#commands.attempt(line));
        clearTimeout(reminder);
        this.#conclude(line, verdict);
        if (!verdict.isKept && verdict.remarks) await this.#offerOtherLanguage(line);
      })
      .catch((error) => {
        clearTimeout(reminder);
        this.#commands.outdate();
        this.#field.text ||= line;
        complain(error);
      });
  }

  /**
   * @param {string} line
   * @returns {Verdict | null}
   */
  #refusalOf(line) {
    if (!OPERATOR.test(line) || line.startsWith(this.#field.notation.commentStart)) return null;
    return { isKept: false, refusal: `A command cannot start with \`${line[0]}\`.` };
  }

  /**
   * @param {string} line
   * @param {Verdict} verdict
   */
  #conclude(line, { isKept, remarks = [], refusal, firstLine = 0 }) {
    if (isKept) this.#setAside = [];
    else this.#field.text ||= line;
    this.#showLines();
    if (refusal) this.#say("error", refusal);
    else if (remarks.length > 0) this.#say(isKept ? "warning" : "error", ...wording(remarks[0], firstLine));
    else if (this.#message.className === "note") this.#say(null);
    // A question of the line's has taken the keyboard.
    if (document.activeElement?.closest("#output-panel")) this.#field.field.focus();
  }

  /** @param {string} line One that has just failed. Once a line has worked, the language is known to be right. */
  async #offerOtherLanguage(line) {
    if (this.#commands.lines.length > 0) return;
    const { program } = this.#session;
    const message = this.#message.firstChild;
    const language = program.languageCalled(await whileBusy(host.recognise({ ...program.draft, text: line })));
    if (!language?.sampleCommand || message !== this.#message.firstChild) return;
    const button = element("button", "primary", `Switch to ${language.title}`);
    button.addEventListener("click", () => {
      this.#changeLanguage(language.name);
      this.#field.field.focus();
    });
    this.#message.prepend(button);
  }

  /** Says how a command of several lines is finished. */
  #guide() {
    const end = this.#field.text.includes("\n") && this.#field.awaitedEnd;
    if (end) this.#say("note", `Type the next line, and finish with \`${end}\`.`);
    else if (this.#message.className === "note") this.#say(null);
  }

  /**
   * @param {"error" | "warning" | "note" | null} tone
   * @param {...string} sentences
   */
  #say(tone, ...sentences) {
    if (!tone && !this.#message.className) return;
    this.#message.className = tone ?? "";
    this.#message.replaceChildren(...sentences.map((text, at) => element(at ? "small" : "span", "", ...prose(text))));
  }

  /**
   * @param {string[]} lines
   * @param {string[]} setAside
   */
  async #replace(lines, setAside = this.#setAside) {
    this.#setAside = setAside;
    this.#commands.replace(lines);
    await this.#session.runAgain({ waitsSkipped: Number.MAX_SAFE_INTEGER });
  }

  async #moveIntoProgram() {
    const { editor } = this.#session;
    const { text } = this.#commands.scriptOf(this.#commands.lines).draft;
    const end = editor.text.length;
    editor.apply({ start: end, end, text: text.slice(end), selection: caretAt(text.length) });
    await this.#replace([]);
  }

  #leaveProgram() {
    const { sampleCommand } = this.#session.program.language;
    byId("command-line", HTMLElement).hidden = sampleCommand === null;
    this.#field.field.placeholder = sampleCommand ?? "";
    if (this.#commands.lines.length > 0) this.#setAside = this.#commands.lines;
    this.#commands.replace([]);
    this.#say(null);
  }

  #showLines() {
    const { lines, broken } = this.#commands;
    const { starts } = this.#commands.scriptOf(lines);
    const items = lines.map((line, index) => {
      const item = element("li", broken && index >= broken.index ? "idle" : "", element("b", "", `${starts[index]} `));
      item.append(line.replace(/\s*\n\s*/g, " "));
      item.title = line;
      return item;
    });
    const aside = lines.length === 0 ? this.#setAside.length : 0;
    const remark = element("li", "aside", `${aside} ${aside === 1 ? "line is" : "lines are"} set aside`);
    this.#list.replaceChildren(...(aside > 0 ? [remark] : items));
    byId("command-log", HTMLElement).hidden = lines.length + aside === 0;
    byId("command-restore", HTMLElement).hidden = aside === 0;
    for (const name of ["undo", "move", "clear"]) byId(`command-${name}`, HTMLElement).hidden = lines.length === 0;
    this.#list.scrollLeft = this.#list.scrollWidth;
    this.#memory.write(lines.length > 0 ? lines : this.#setAside);
    const fault = broken?.error && `Line ${starts[broken.index]} is left out for now: ${broken.error.message}`;
    if (fault) this.#say("warning", fault);
    else if (this.#message.className === "warning") this.#say(null);
  }

  /** @param {Place | null} place The command to point out, during playback or after a click on its stroke. */
  #point(place) {
    const current = this.#commands.script.commandAt(place?.line ?? null);
    for (const [index, item] of [...this.#list.children].entries()) {
      item.classList.toggle("current", index === current);
      if (index === current && item instanceof HTMLElement)
        this.#list.scrollLeft = item.offsetLeft - this.#list.clientWidth / 2;
    }
  }

  /**
   * The names of the program and of the earlier lines are offered too.
   * @param {number} offset In the field.
   * @returns {ReturnType<typeof host.complete>}
   */
  async #complete(offset) {
    const { text } = this.#field;
    const { draft } = this.#commands.scriptOf([...this.#commands.lines, text]);
    const before = draft.text.length - text.length - 1;
    const answer = await host.complete(draft, before + offset);
    return { ...answer, start: Math.max(0, answer.start - before) };
  }
}
