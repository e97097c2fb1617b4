// Paints the canvas: the last picture from the server, moved and scaled to the present view until a fresh one comes,
// and over it the grid, the turtle and the segment that it is in the middle of.

import { project } from "./camera.js";
import { paintGrid } from "./grid.js";
import { paintTurtle } from "./turtle.js";

/** @import { Point, View } from "./camera.js" */
/** @import { Size } from "./framing.js" */
/** @import { Axes, Frame, Look, Pose, Stroke } from "../protocol.js" */

/** The width in CSS pixels of a line, in a language that has no widths. */
const PLAIN_WIDTH = 1.5;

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
  /** @type {Axes} */
  axes = "math";
  showsTurtle = true;
  showsGrid = true;
  hasThinLines = false;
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

  /** @returns {Size} */
  get size() {
    return { width: this.canvas.width / this.ratio, height: this.canvas.height / this.ratio };
  }

  /** @returns {number} In the canvas's pixels. */
  get #plainWidth() {
    return Math.max(2, PLAIN_WIDTH * this.ratio);
  }

  /**
   * @param {View} view
   * @returns {Look & { view: View }} What to ask the server for, to fill the canvas with that view.
   */
  look(view) {
    return {
      size: [this.canvas.width, this.canvas.height],
      view: { ...view, scale: view.scale * this.ratio },
      plainWidth: this.#plainWidth,
      isThin: this.hasThinLines,
    };
  }

  /** @returns {boolean} Whether the canvas has had to change its pixels to match the screen's. */
  measure() {
    const { canvas } = this;
    const { width, height } = canvas.getBoundingClientRect();
    const ratio = Math.min(devicePixelRatio, this.#maxSide / Math.max(width, height));
    const across = Math.max(1, Math.round(width * ratio));
    const down = Math.max(1, Math.round(height * ratio));
    if (across === canvas.width && down === canvas.height && ratio === this.ratio) return false;
    canvas.width = across;
    canvas.height = down;
    this.ratio = ratio;
    return true;
  }

  /** @param {Frame} frame */
  show(frame) {
    if (frame !== this.frame) this.frame?.image.close();
    this.frame = frame;
    this.turtle = frame.isTurtleHidden ? null : frame.turtle;
    this.stroke = null;
    this.paint();
  }

  paint() {
    const { frame, size, turtle } = this;
    const context = this.canvas.getContext("2d");
    if (!context || !frame) return;
    context.reset();
    context.scale(this.ratio, this.ratio);
    context.lineCap = "round";
    context.lineJoin = "round";
    context.fillStyle = frame.background;
    context.fillRect(0, 0, size.width, size.height);
    const centre = this.#place(frame.view);
    const width = (frame.image.width * this.view.scale) / frame.view.scale;
    const height = (frame.image.height * this.view.scale) / frame.view.scale;
    context.drawImage(frame.image, centre.x - width / 2, centre.y - height / 2, width, height);
    if (this.stroke) this.#paintStroke(context, this.stroke);
    if (this.showsGrid) paintGrid(context, size, this.view, { background: frame.background, axes: this.axes });
    if (!turtle || !this.showsTurtle) return;
    const at = this.#place(turtle);
    if (Math.hypot(at.x, at.y) < 2 * this.#maxSide) paintTurtle(context, at, turtle.heading);
  }

  /**
   * @param {Point} point
   * @returns {Point} In CSS pixels from the top left corner.
   */
  #place(point) {
    const { x, y } = project(this.view, point);
    const { width, height } = this.size;
    return { x: x + width / 2, y: y + height / 2 };
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Stroke} stroke
   */
  #paintStroke(context, { from, to, color, alpha, width }) {
    if (width !== null && width <= 0) return;
    const isPlain = width === null || this.hasThinLines;
    context.lineWidth = isPlain ? this.#plainWidth / this.ratio : Math.max(1 / this.ratio, width * this.view.scale);
    context.strokeStyle = color;
    context.globalAlpha = alpha;
    for (const end of [this.#place(from), this.#place(to)]) context.lineTo(end.x, end.y);
    context.stroke();
    context.globalAlpha = 1;
  }
}
