// What the page says about a run: its output, its bytecode, and the line of status.

import { byId, onClick } from "./dom.js";

/** @import { Excerpt, Progress } from "./protocol.js" */

const PANELS = ["output", "bytecode"];
/** From here on the VM's count is no longer exact. */
const COUNTLESS = 2n ** 127n;
const PHASES = {
  running: "Running… ",
  asking: "Waiting for input · ",
  finished: "",
  stopped: "Stopped · ",
  failed: "Ended by an error · ",
};

let tasks = 0;
/** The output opens by itself when a program first prints. If the user then closes it, it stays closed. */
let hasOpenedOutput = false;

export function attachPanels() {
  for (const name of PANELS) {
    onClick(`${name}-button`, () => openPanel(byId(`${name}-panel`, HTMLElement).hidden ? name : null));
  }
}

/** @param {string | null} wanted */
export function openPanel(wanted) {
  for (const name of PANELS) {
    byId(`${name}-panel`, HTMLElement).hidden = name !== wanted;
    byId(`${name}-button`, HTMLElement).ariaExpanded = String(name === wanted);
  }
}

/** @param {boolean} prints Whether the language can print and read. */
export function offerOutput(prints) {
  const button = byId("output-button", HTMLElement);
  button.hidden = !prints;
  if (!prints && button.ariaExpanded === "true") openPanel(null);
  hasOpenedOutput = false;
}

/**
 * Shows that the server is at work, and that Stop has something to stop.
 * @template T
 * @param {Promise<T>} work
 * @returns {Promise<T>}
 */
export function whileBusy(work) {
  /** @param {number} change */
  const note = (change) => document.body.classList.toggle("busy", (tasks += change) > 0);
  note(1);
  return work.finally(() => note(-1));
}

/**
 * @param {bigint} number
 * @returns {string}
 */
export function count(number) {
  return number < COUNTLESS ? number.toLocaleString("en") : "at least 2^127";
}

/** @param {string} text */
export function showStatus(text) {
  byId("status", HTMLElement).textContent = text;
}

/** @param {Progress} progress */
export function showProgress({ phase, segments, milliseconds, printed }) {
  const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  // A screen reader should tell how a run ended, and not every count on the way.
  byId("status", HTMLElement).ariaBusy = String(phase === "running");
  showStatus(`${PHASES[phase]}${count(BigInt(segments))} ${segments === "1" ? "segment" : "segments"} · ${time}`);
  showOutput(printed);
}

/** @param {Excerpt} printed */
export function showOutput(printed) {
  const output = byId("output", HTMLElement);
  if (printed.text && !hasOpenedOutput) {
    hasOpenedOutput = true;
    openPanel("output");
  }
  if (output.textContent === printed.text) return;
  showExcerpt("output", { ...printed, isCut: false });
  output.scrollTop = output.scrollHeight;
}

/**
 * @param {"output" | "bytecode"} id
 * @param {Excerpt | null} excerpt
 */
export function showExcerpt(id, excerpt) {
  const place = byId(id, HTMLElement);
  place.textContent = excerpt?.text ?? "";
  place.toggleAttribute("data-cut", excerpt?.isCut ?? false);
}
