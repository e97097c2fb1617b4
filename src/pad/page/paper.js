// Paints the canvas: the last picture from the server, moved and scaled to the present view until a fresh one comes,
// and over it the turtle and the segment that it is in the middle of.

import { project } from "./camera.js";

/** @import { View } from "./camera.js" */
/** @import { Frame, Pose, Stroke } from "./server.js" */

/** The width in CSS pixels of a line, in a language that has no widths. */
const PLAIN_WIDTH = 1.5;

const TURTLE_SIZE = 1.2;
const SHELL = new Path2D("M9 0a9 7.5 0 1 0-18 0a9 7.5 0 1 0 18 0");
const PLATES = new Path2D("M4 0L2 3.5H-2L-4 0L-2-3.5H2z");
const LIMBS = new Path2D("M7 0h5a1 1 0 1 0 0-.1M4 5l1 3.5M4-5l1-3.5M-4 4l-3.5 3.5M-4-4l-3.5-3.5");

export class Paper {
  /**
   * In CSS pixels.
   * @type {View}
   */
  view = { x: 0, y: 0, scale: 1 };
  /** The canvas's pixels to one CSS pixel. */
  ratio = 1;
  /** @type {Frame | null} */
  frame = null;
  /** @type {Pose | null} */
  turtle = null;
  /** @type {Stroke | null} */
  stroke = null;
  #maxSide;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} maxSide
   */
  constructor(canvas, maxSide) {
    this.canvas = canvas;
    this.#maxSide = maxSide;
    this.measure();
  }

  /** @returns {number} In the canvas's pixels. */
  get plainWidth() {
    return Math.max(2, PLAIN_WIDTH * this.ratio);
  }

  /** @returns {boolean} Whether the canvas has had to change its pixels to match the screen's. */
  measure() {
    const { canvas } = this;
    const { width, height } = canvas.getBoundingClientRect();
    const ratio = Math.min(devicePixelRatio, this.#maxSide / Math.max(width, height));
    const [across, down] = [width, height].map((side) => Math.max(1, Math.round(side * ratio)));
    if (across === canvas.width && down === canvas.height && ratio === this.ratio) return false;
    [canvas.width, canvas.height, this.ratio] = [across, down, ratio];
    return true;
  }

  /**
   * @param {Frame} frame
   * @param {Pose | null} turtle
   */
  show(frame, turtle) {
    if (frame !== this.frame) this.frame?.image.close();
    [this.frame, this.turtle, this.stroke] = [frame, turtle, null];
    this.paint();
  }

  paint() {
    const { canvas, frame } = this;
    const context = canvas.getContext("2d");
    if (!context || !frame) return;
    const view = { ...this.view, scale: this.view.scale * this.ratio };
    context.reset();
    context.fillStyle = frame.background;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.translate(canvas.width / 2, canvas.height / 2);
    const centre = project(view, frame.view);
    const [width, height] = [frame.image.width, frame.image.height].map(
      (side) => (side * view.scale) / frame.view.scale,
    );
    context.drawImage(frame.image, centre.x - width / 2, centre.y - height / 2, width, height);
    context.lineCap = context.lineJoin = "round";
    if (this.stroke) this.#paintStroke(context, view, this.stroke);
    if (this.turtle) this.#paintTurtle(context, view, this.turtle);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   * @param {Stroke} stroke
   */
  #paintStroke(context, view, { from, to, color, alpha, width }) {
    if (width !== null && width <= 0) return;
    context.lineWidth = width === null ? this.plainWidth : Math.max(1, width * view.scale);
    context.strokeStyle = color;
    context.globalAlpha = alpha;
    for (const end of [project(view, from), project(view, to)]) context.lineTo(end.x, end.y);
    context.stroke();
    context.globalAlpha = 1;
  }

  /**
   * A white rim sets the turtle off from any drawing.
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   * @param {Pose} pose
   */
  #paintTurtle(context, view, pose) {
    const { x, y } = project(view, pose);
    if (!(Math.hypot(x, y) < 2 * this.#maxSide)) return;
    context.translate(x, y);
    context.rotate((-pose.heading * Math.PI) / 180);
    context.scale(TURTLE_SIZE * this.ratio, TURTLE_SIZE * this.ratio);
    /** @type {[Path2D, string, number][]} */
    const outlines = [
      [LIMBS, "#fff", 7],
      [SHELL, "#fff", 3],
      [LIMBS, "#55b583", 4],
    ];
    for (const [path, colour, width] of outlines) {
      [context.strokeStyle, context.lineWidth] = [colour, width];
      context.stroke(path);
    }
    context.fillStyle = "#1b7f4b";
    context.fill(SHELL);
    context.lineWidth = 1;
    context.stroke(PLATES);
  }
}
