// The arithmetic of views. On the plane y points up; offsets on the screen are from its centre, and y points down.

/**
 * @typedef {{ x: number, y: number }} Point
 * @typedef {Point & { scale: number }} View A centre, and pixels per unit.
 */

/** Farther than this many pixels from the origin, 64-bit coordinates no longer tell parts of a pixel apart. */
const REACH = 1e14;
export const SMALLEST_SCALE = 1e-300;
export const LARGEST_SCALE = 1e290;

/**
 * @param {View} view
 * @param {Point} point
 * @returns {Point}
 */
export function project(view, point) {
  return { x: (point.x - view.x) * view.scale, y: (view.y - point.y) * view.scale };
}

/**
 * The view after the drawing is dragged by some pixels.
 * @param {View} view
 * @param {Point} by
 * @returns {View}
 */
export function panned(view, by) {
  return { x: view.x - by.x / view.scale, y: view.y + by.y / view.scale, scale: view.scale };
}

/**
 * @param {Point} centre
 * @returns {number} How far one may zoom in there.
 */
export function deepestScale({ x, y }) {
  return Math.min(REACH / Math.max(Math.abs(x), Math.abs(y)), LARGEST_SCALE);
}

/**
 * The view after zooming about an offset, whose point of the drawing stays in place.
 * @param {View} view
 * @param {number} factor
 * @param {Point} about
 * @returns {View}
 */
export function zoomed(view, factor, about) {
  const deepest = deepestScale(view);
  const scale = Math.max(Math.min(view.scale * factor, Math.max(deepest, view.scale)), SMALLEST_SCALE);
  const shift = 1 / view.scale - 1 / scale;
  return { x: view.x + about.x * shift, y: view.y - about.y * shift, scale };
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} part From 0 to 1.
 * @returns {Point}
 */
export function between(from, to, part) {
  return { x: from.x + (to.x - from.x) * part, y: from.y + (to.y - from.y) * part };
}

/**
 * The point of the plane at an offset on the screen.
 * @param {View} view
 * @param {Point} offset
 * @returns {Point}
 */
export function unproject(view, offset) {
  return { x: view.x + offset.x / view.scale, y: view.y - offset.y / view.scale };
}
