// Decides how rough the pictures must be to keep up with a view that is being dragged, pinched or wheeled.

import { sleep } from "../dom.js";

/** A picture may take this many milliseconds, which gives a good 20 a second. */
const PICTURE_TIME = 40;
/** A view that has not moved for this long is at rest. On a busy machine, the moves of one drag come far apart. */
const REST = 150;
const REST_IN_DRAG = 500;
const LOOK_EVERY = 8;
/** The pixels of a rough picture: at most, and at least. */
const MOST_PIXELS = 300_000;
const FEWEST_PIXELS = 50_000;
/** By this factor they go up after a quick picture, and twice down after a slow one. */
const ADAPTATION = 1.2;

export class Haste {
  #lastMove = -Infinity;
  /** Whether the last move came soon after another. A single one goes straight to a sharp picture. */
  #isOneOfMany = false;
  #sharpTime = 0;
  #pixels = MOST_PIXELS / 2;
  #isHeld = false;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
      canvas.addEventListener(type, () => (this.#isHeld = type === "pointerdown"));
    }
  }

  /** @returns {boolean} Whether the view is moving, and sharp pictures would lag behind it. */
  get isNeeded() {
    return this.#isOneOfMany && this.#isMoving && this.#sharpTime > PICTURE_TIME;
  }

  /** @returns {boolean} */
  get #isMoving() {
    return performance.now() - this.#lastMove < (this.#isHeld ? REST_IN_DRAG : REST);
  }

  moved() {
    this.#isOneOfMany = this.#isMoving;
    this.#lastMove = performance.now();
  }

  /**
   * @param {number} milliseconds What a picture has taken.
   * @param {boolean} wasRough
   */
  timed(milliseconds, wasRough) {
    if (!wasRough) this.#sharpTime = milliseconds;
    else if (milliseconds > PICTURE_TIME) this.#pixels = Math.max(FEWEST_PIXELS, this.#pixels / ADAPTATION ** 2);
    else if (milliseconds < PICTURE_TIME / 2) this.#pixels = Math.min(MOST_PIXELS, this.#pixels * ADAPTATION);
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @returns {number} A rough picture's pixels to one of the canvas's.
   */
  detail({ width, height }) {
    return Math.min(1, Math.sqrt(this.#pixels / (width * height)));
  }

  /** @param {() => boolean} isInterrupted Waits until the view is at rest, or until this holds. */
  async rest(isInterrupted) {
    while (this.#isMoving && !isInterrupted()) await sleep(LOOK_EVERY);
  }
}
