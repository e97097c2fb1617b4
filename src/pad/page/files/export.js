// The Export menu: a format, a size in pixels or on paper, and which part of the drawing.

import { byId, capitalised } from "../dom.js";
import { attachMenu, notify } from "../menus.js";
import { whileBusy } from "../panels.js";
import { seed } from "../share/seed.js";
import * as host from "../host.js";
import { download } from "./download.js";

/** @import { Look } from "../protocol.js" */
/** @import { Session } from "../session.js" */

/** Unless a size is typed, a picture has at least this many pixels a side, however small the canvas is. */
const LEAST_SIDE = 1024;
/** The most that the engine exports. */
const MOST_SIDE = 8192;
/** A GIF holds a hundred pictures, so unless a size is typed it is kept small. */
const GIF_SIDE = 800;

/** @type {Record<string, string | undefined>} */
const ENDINGS = { plot: "-plot.svg" };

export class Exporter {
  #width = byId("export-width", HTMLInputElement);
  #height = byId("export-height", HTMLInputElement);
  /** @type {AbortController | null} */
  #request = null;
  #session;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    attachMenu("export", (format) => this.#export(format));
    const menu = byId("export", HTMLElement);
    menu.addEventListener("beforetoggle", () => this.#showDefaults());
    menu.addEventListener("input", () => this.#showDefaults());
  }

  cancel() {
    this.#request?.abort();
  }

  #showDefaults() {
    const [width, height] = this.#size(MOST_SIDE);
    this.#width.placeholder = String(width);
    this.#height.placeholder = String(height);
  }

  /**
   * A side that is left empty follows from the other and from the canvas's shape.
   * @param {number} largestDefault
   * @returns {[number, number]}
   */
  #size(largestDefault) {
    const { canvas } = this.#session.stage.paper;
    const width = this.#width.value ? this.#width.valueAsNumber : null;
    const height = this.#height.value ? this.#height.valueAsNumber : null;
    const enlargement = Math.max(1, LEAST_SIDE / Math.min(canvas.width, canvas.height));
    let factor = Math.min(enlargement, largestDefault / Math.max(canvas.width, canvas.height));
    if (width !== null) factor = width / canvas.width;
    else if (height !== null) factor = height / canvas.height;
    /** @type {(typed: number | null, side: number) => number} */
    const side = (typed, side) => Math.max(0, Math.min(1e9, Math.round(typed ?? Math.max(1, side * factor))));
    return [side(width, canvas.width), side(height, canvas.height)];
  }

  /**
   * @param {string} format
   * @returns {Look}
   */
  #look(format) {
    const { paper, isFollowing } = this.#session.stage;
    const size = this.#size(format === "gif" ? GIF_SIDE : MOST_SIDE);
    const factor = Math.min(size[0] / paper.canvas.width, size[1] / paper.canvas.height);
    const look = paper.look(paper.view);
    const view = isFollowing ? null : { ...look.view, scale: look.view.scale * factor };
    return { ...look, size, view, plainWidth: Math.max(1, look.plainWidth * factor) };
  }

  /** @param {string} format */
  async #export(format) {
    const { draft, runner } = this.#session;
    const name = draft.name.replace(/\.[^.]*$/, "") + seed.nameSuffix + (ENDINGS[format] ?? `.${format}`);
    const request = {
      run: runner.id,
      draft,
      input: runner.input,
      seed: seed.value,
      look: this.#look(format),
      sheet: byId("export-page", HTMLInputElement).value.trim(),
      unit: byId("export-unit", HTMLInputElement).value.trim(),
    };
    this.cancel();
    this.#request = new AbortController();
    const { signal } = this.#request;
    try {
      const { file, notes } = await whileBusy(host.exportAs(format, request, signal));
      download(file, name);
      if (notes.length > 0) notify(notes.map(capitalised).join(". "));
    } catch (error) {
      if (!signal.aborted && error instanceof Error) notify(`${name} was not made: ${error.message}`);
    }
  }
}
