// Who chooses the view: the page, which follows the drawing, or the user, who has moved it.

import { caption } from "../dom.js";
import { firstView, fitted, including, isGrowing, nextView } from "./framing.js";

/** @import { View } from "./camera.js" */
/** @import { Paper } from "./paper.js" */
/** @import { Outline, Progress } from "../protocol.js" */

export class Viewpoint {
  /** Whether the language's drawings are usually too small to be shown at one pixel a unit. */
  drawsTiny = false;
  /**
   * What must be in sight besides the drawing.
   * @type {Outline | null}
   */
  target = null;
  /**
   * `first`: nothing has been seen of this program. `fit`: the drawing is to fill the canvas. `next`: the view is
   * kept while it is good. `user`: the view is kept.
   * @type {"first" | "fit" | "next" | "user"}
   */
  #rule = "first";
  /** Counts the changes of rule and the user's moves, so that a choice from before one can be dropped. */
  #changes = 0;
  /** The scale that the page chose last. */
  #chosenScale = 1;
  /** A view that was chosen for a growing drawing is chosen once more when that is whole. */
  #isProvisional = false;
  #paper;

  /** @param {Paper} paper */
  constructor(paper) {
    this.#paper = paper;
  }

  /** @returns {boolean} */
  get isFollowing() {
    return this.#rule !== "user";
  }

  /** @param {"first" | "fit"} rule */
  follow(rule) {
    this.#rule = rule;
    this.#changes++;
  }

  /** @param {View} view */
  moveTo(view) {
    this.#rule = "user";
    this.#changes++;
    this.#paper.view = view;
    this.#paper.paint();
    this.#showMagnification();
  }

  /**
   * The canvas takes a new view only along with its picture, so that the old picture does not jump first.
   * @param {Progress} progress
   * @returns {{ view: View, adopt: () => void }}
   */
  choose(progress) {
    const view = this.#viewOf(including(progress, this.target));
    const isNew = view !== this.#paper.view;
    const changes = this.#changes;
    const adopt = () => {
      if (changes !== this.#changes || !this.isFollowing) return;
      this.#paper.view = view;
      this.#chosenScale = view.scale;
      this.#isProvisional = isGrowing(progress) && (this.#isProvisional || isNew);
      this.#rule = "next";
      this.#showMagnification();
    };
    return { view, adopt };
  }

  /**
   * @param {Progress} progress
   * @returns {View}
   */
  #viewOf(progress) {
    const { view, size } = this.#paper;
    if (this.#rule === "user") return view;
    if (this.#rule === "fit") return fitted(progress, size);
    const isFirst = this.#rule === "first" || (this.#isProvisional && !isGrowing(progress));
    const chosen = isFirst ? firstView(progress, size, this.drawsTiny) : nextView(progress, size, this.drawsTiny, view);
    if (chosen.scale !== 1) return chosen;
    const aligned = this.#paper.aligned(chosen, progress.widest);
    return aligned.x === view.x && aligned.y === view.y && view.scale === 1 ? view : aligned;
  }

  #showMagnification() {
    const times = this.#paper.view.scale / this.#chosenScale;
    const notation = times < 1e-3 || times >= 1e9 ? "scientific" : "standard";
    const text = times.toLocaleString("en", { maximumSignificantDigits: 3, notation });
    caption("magnification", this.isFollowing ? null : `${text}×`);
  }
}
