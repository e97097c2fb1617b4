// Keeps a picture of an exercise's model under the drawing, for whatever view the canvas has.

import { whileBusy } from "../panels.js";
import * as host from "../host.js";

/** @import { View } from "../canvas/camera.js" */
/** @import { Stage } from "../canvas/stage.js" */
/** @import { Exercise, Look, Outline } from "../protocol.js" */

/** In CSS pixels. A thinner line would pass for one of the grid, and be hidden by the pupil's. */
const THINNEST = 4;

export class Target {
  /** @type {{ exercise: Exercise, outline: Outline } | null} */
  #model = null;
  #measuring = new AbortController();
  /** The look of the last picture that was asked for, as JSON. */
  #asked = "";
  /** @type {AbortController | null} */
  #drawing = null;
  #stage;
  #onFailure;

  /**
   * @param {Stage} stage
   * @param {(error: unknown) => void} onFailure
   */
  constructor(stage, onFailure) {
    this.#stage = stage;
    this.#onFailure = onFailure;
    stage.addEventListener("show", () => this.#catchUp());
  }

  /** @param {Exercise | null} exercise */
  async show(exercise) {
    this.stop();
    this.#measuring.abort();
    this.#measuring = new AbortController();
    const { signal } = this.#measuring;
    this.#model = null;
    this.#asked = "";
    this.#stage.paper.layUnder(null);
    this.#stage.makeRoomFor(null);
    if (!exercise) return;
    try {
      const outline = await whileBusy(host.measureModel(exercise, signal));
      signal.throwIfAborted();
      this.#model = { exercise, outline };
      this.#stage.makeRoomFor(outline);
      await this.#catchUp();
    } catch (error) {
      if (!signal.aborted) this.#onFailure(error);
    }
  }

  /** Drops the picture that is under way. The next view gets one again. */
  stop() {
    this.#drawing?.abort();
  }

  /** Asks for one picture at a time, until the last is of the present view. */
  async #catchUp() {
    if (this.#drawing || !this.#model) return;
    const { exercise, outline } = this.#model;
    const look = this.#look(outline);
    if (JSON.stringify(look) === this.#asked) return;
    this.#asked = JSON.stringify(look);
    this.#drawing = new AbortController();
    const { signal } = this.#drawing;
    try {
      const { image } = await whileBusy(host.drawModel(exercise, look, signal));
      this.#stage.paper.layUnder({ image, view: look.view });
    } catch (error) {
      if (!signal.aborted) this.#onFailure(error);
    } finally {
      this.#drawing = null;
    }
    await this.#catchUp();
  }

  /**
   * @param {Outline} outline
   * @returns {Look & { view: View }}
   */
  #look({ widest }) {
    const { paper } = this.#stage;
    const isThin = widest * paper.view.scale < THINNEST;
    return { ...paper.look(paper.view), isThin, plainWidth: THINNEST * paper.ratio };
  }
}
