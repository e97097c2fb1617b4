// Paints the canvas: the grid, then the last picture from the host, moved and scaled to the present view until a fresh
// one comes, and over it the turtle and the segment that it is in the middle of.

import { project } from "./camera.js";
import { paintGrid } from "./grid.js";
import { paintTurtle } from "./turtle.js";

/** @import { Point, View } from "./camera.js" */
/** @import { Size } from "./framing.js" */
/** @import { Axes, Frame, Look, Pose, Stroke, Underlay } from "../protocol.js" */

/** The width in CSS pixels of a line, in a language that has no widths. */
const PLAIN_WIDTH = 1.5;
const UNDERLAY_OPACITY = 0.25;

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
  /**
   * While `frame` is rough, the last one that was not. It is still good as far as it reaches.
   * @type {Frame | null}
   */
  #sharp = null;
  /** @type {Underlay | null} */
  #underlay = null;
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
   * @param {number} detail The picture's pixels to one of the canvas's.
   * @returns {Look & { view: View }} What to ask the host for, to fill the canvas with that view.
   */
  look(view, detail = 1) {
    return {
      size: [Math.ceil(this.canvas.width * detail), Math.ceil(this.canvas.height * detail)],
      view: { ...view, scale: view.scale * this.ratio * detail },
      plainWidth: Math.max(1, this.#plainWidth * detail),
      isThin: this.hasThinLines,
    };
  }

  /**
   * A line along an axis that straddled two rows of pixels would be grey.
   * @param {View} view
   * @param {number} penWidth In units, or 0 in a language that has no widths.
   * @returns {View} Moved by less than a pixel, so that such a line fills whole pixels.
   */
  aligned({ x, y, scale }, penWidth) {
    const pixels = scale * this.ratio;
    const lineWidth = Math.max(1, Math.round(penWidth > 0 ? penWidth * pixels : this.#plainWidth));
    /** @type {(centre: number, side: number) => number} */
    const align = (centre, side) => {
      const offset = ((side + lineWidth) % 2) / 2;
      return (Math.floor(centre * pixels + 0.25) + offset) / pixels;
    };
    return { x: align(x, this.canvas.width), y: align(y, this.canvas.height), scale };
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

  /**
   * @param {Frame} frame
   * @param {boolean} isRough Whether it is a hasty picture of the same drawing as the last.
   */
  show(frame, isRough = false) {
    const sharp = isRough ? (this.#sharp ?? this.frame) : null;
    for (const old of [this.frame, this.#sharp]) if (old !== frame && old !== sharp) old?.image.close();
    this.#sharp = sharp;
    this.frame = frame;
    this.turtle = frame.isTurtleHidden ? null : frame.turtle;
    this.stroke = null;
    this.paint();
  }

  /** @param {Underlay | null} underlay A picture to show faintly under all else. */
  layUnder(underlay) {
    this.#underlay?.image.close();
    this.#underlay = underlay;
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
    context.globalAlpha = UNDERLAY_OPACITY;
    if (this.#underlay) context.drawImage(this.#underlay.image, ...this.#boxOf(this.#underlay));
    context.globalAlpha = 1;
    if (this.showsGrid) paintGrid(context, size, this.view, { background: frame.background, axes: this.axes });
    this.#paintPicture(context, frame);
    if (this.stroke) this.#paintStroke(context, this.stroke);
    if (!turtle || !this.showsTurtle) return;
    const at = this.#place(turtle);
    if (Math.hypot(at.x, at.y) < 2 * this.#maxSide) paintTurtle(context, at, turtle.heading);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Frame} frame
   */
  #paintPicture(context, frame) {
    const sharp = this.#sharp;
    context.save();
    // Once it is enlarged more than the rough picture is, it is no longer the sharper.
    if (sharp && sharp.view.scale >= frame.view.scale) {
      const box = this.#boxOf(sharp);
      context.drawImage(sharp.image, ...box);
      const around = new Path2D();
      around.rect(0, 0, this.size.width, this.size.height);
      around.rect(...box);
      context.clip(around, "evenodd");
    }
    context.drawImage(frame.image, ...this.#boxOf(frame));
    context.restore();
  }

  /**
   * @param {Underlay} picture
   * @returns {[number, number, number, number]} Its left, top, width and height in the present view.
   */
  #boxOf({ image, view }) {
    const centre = this.#place(view);
    const width = (image.width * this.view.scale) / view.scale;
    const height = (image.height * this.view.scale) / view.scale;
    return [centre.x - width / 2, centre.y - height / 2, width, height];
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
