// Paints the grid that lies under the picture, with a ruler along the bottom and the left edge.

import { ownY, rounded } from "./numbers.js";

/** @import { View } from "./camera.js" */
/** @import { Size } from "./framing.js" */
/** @import { Axes } from "../protocol.js" */

/** The least distance between two lines, in CSS pixels. */
const CLOSEST_LINES = 56;
const LINE_OPACITY = 0.07;
const AXIS_OPACITY = 0.22;
const LABEL_OPACITY = 0.68;
const LABEL_GAP = 4;
/** The room that the two rulers leave each other in their corner. */
const CORNER = 26;

/**
 * @param {number} scale
 * @returns {number} The distance between two lines: 1, 2 or 5 times a power of ten.
 */
function spacing(scale) {
  const least = CLOSEST_LINES / scale;
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * @param {number} centre
 * @param {number} side In pixels.
 * @param {number} scale
 * @returns {{ value: number, offset: number }[]} The lines across one axis, with their pixels from the centre.
 */
function lines(centre, side, scale) {
  const step = spacing(scale);
  const first = Math.ceil((centre - side / 2 / scale) / step);
  const values = Array.from({ length: Math.ceil(side / (step * scale)) }, (_, index) => (first + index) * step);
  return values.map((value) => ({ value, offset: (value - centre) * scale }));
}

/**
 * @param {string} colour As `#RRGGBB`.
 * @returns {boolean}
 */
function isDark(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
}

/**
 * @param {CanvasRenderingContext2D} context In CSS pixels from the top left corner.
 * @param {Size} size
 * @param {View} view
 * @param {{ background: string, axes: Axes }} look
 */
export function paintGrid(context, { width, height }, view, { background, axes }) {
  const step = spacing(view.scale);
  const columns = lines(view.x, width, view.scale).map(({ value, offset }) => ({ value, x: width / 2 + offset }));
  const rows = lines(view.y, height, view.scale).map(({ value, offset }) => ({ value, y: height / 2 - offset }));
  context.save();
  context.fillStyle = isDark(background) ? "#fff" : "#000";
  for (const { value, x } of columns) {
    context.globalAlpha = value === 0 ? AXIS_OPACITY : LINE_OPACITY;
    context.fillRect(Math.floor(x), 0, 1, height);
  }
  for (const { value, y } of rows) {
    context.globalAlpha = value === 0 ? AXIS_OPACITY : LINE_OPACITY;
    context.fillRect(0, Math.floor(y), width, 1);
  }

  context.globalAlpha = LABEL_OPACITY;
  context.font = "10.5px system-ui, sans-serif";
  let freeFrom = 0;
  for (const { value, x } of columns) {
    const text = rounded(value, step);
    const end = x + LABEL_GAP + context.measureText(text).width;
    if (x < freeFrom || end > width) continue;
    context.fillText(text, x + LABEL_GAP, height - LABEL_GAP - 1);
    freeFrom = end + LABEL_GAP;
  }
  for (const { value, y } of rows.filter(({ y }) => y > CORNER / 2 && y < height - CORNER)) {
    context.fillText(rounded(ownY(value, axes), step), LABEL_GAP, y - LABEL_GAP);
  }
  context.restore();
}
