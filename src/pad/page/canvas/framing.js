// Chooses the view of a new run. A view that was fitted to every drawing would hide its size: `fd 100` and `fd 200`
// would look the same. So a drawing is shown at life size, one pixel a unit, if it fits so. Any other view stays while
// the drawing fits it reasonably.

import { LARGEST_SCALE, SMALLEST_SCALE } from "./camera.js";

/** @import { Point, View } from "./camera.js" */
/** @import { Outline, Progress } from "../protocol.js" */

/**
 * @typedef {{ width: number, height: number }} Size In CSS pixels.
 * @typedef {{ centre: Point, half: Point }} Extent What must be seen, with half its width and height.
 */

/** The room left at each edge, for the turtle and the rulers. */
const MARGIN = 26;
/** A drawing of up to this many segments is probably still being written, and gets room to grow. */
const FEW_SEGMENTS = 24;
/** How much of the canvas such a drawing takes, or one that is still running. */
const ROOMY = 0.45;
/** A drawing that takes less of the canvas than this is too small to keep the view for. */
const SMALLEST_SHARE = 0.12;
/** The pixels across which the turtle hides a drawing. */
const TURTLE_SIZE = 20;

/**
 * @param {Progress} progress
 * @returns {boolean}
 */
export function isGrowing({ phase }) {
  return phase === "running" || phase === "asking";
}

/**
 * @param {Progress} progress
 * @param {Outline | null} outline
 * @returns {Progress} As if the run had drawn that too.
 */
export function including(progress, outline) {
  if (!outline?.bounds) return progress;
  const [a, b] = [outline.bounds, progress.bounds ?? outline.bounds];
  const min = { x: Math.min(a.min.x, b.min.x), y: Math.min(a.min.y, b.min.y) };
  const max = { x: Math.max(a.max.x, b.max.x), y: Math.max(a.max.y, b.max.y) };
  return { ...progress, bounds: { min, max }, widest: Math.max(progress.widest, outline.widest) };
}

/**
 * @param {Progress} progress
 * @returns {Extent}
 */
function extentOf({ bounds, widest, turtle }) {
  const pen = widest / 2;
  const left = Math.min(turtle.x, bounds ? bounds.min.x - pen : 0);
  const right = Math.max(turtle.x, bounds ? bounds.max.x + pen : 0);
  const bottom = Math.min(turtle.y, bounds ? bounds.min.y - pen : 0);
  const top = Math.max(turtle.y, bounds ? bounds.max.y + pen : 0);
  // Halving first cannot overflow.
  return {
    centre: { x: left / 2 + right / 2, y: bottom / 2 + top / 2 },
    half: { x: right / 2 - left / 2, y: top / 2 - bottom / 2 },
  };
}

/**
 * @param {Point} half
 * @param {Size} size
 * @param {number} margin
 * @returns {number} The scale at which something just fits.
 */
function fittingScale(half, { width, height }, margin) {
  /** @type {(side: number) => number} */
  const room = (side) => Math.max(side / 2 - margin, side / 4);
  return Math.min(room(width) / half.x, room(height) / half.y);
}

/**
 * @param {Progress} progress
 * @param {Size} size
 * @param {number} share How much of the canvas to fill.
 * @returns {View} Shows all of the drawing, and the turtle.
 */
export function fitted(progress, size, share = 1) {
  const { centre, half } = extentOf(progress);
  const { bounds } = progress;
  const isDot = !bounds || (bounds.min.x === bounds.max.x && bounds.min.y === bounds.max.y);
  const scale = share * fittingScale(half, size, MARGIN);
  const hasNoSize = isDot && Math.max(half.x, half.y) <= progress.widest / 2;
  return { ...centre, scale: Math.max(SMALLEST_SCALE, Math.min(scale, hasNoSize ? 1 : LARGEST_SCALE)) };
}

/**
 * @param {Extent} extent
 * @param {Size} size
 * @param {View} view
 * @returns {View} That view if it shows all of the extent, and else one of its scale that is centred on it.
 */
function holding({ centre, half }, size, view) {
  const reach = { x: Math.abs(centre.x - view.x) + half.x, y: Math.abs(centre.y - view.y) + half.y };
  return view.scale <= fittingScale(reach, size, MARGIN / 2) ? view : { ...centre, scale: view.scale };
}

/**
 * @param {Progress} progress
 * @param {Size} size
 * @returns {boolean}
 */
function fitsAtLifeSize(progress, size) {
  return fittingScale(extentOf(progress).half, size, MARGIN / 2) >= 1;
}

/**
 * @param {Progress} progress
 * @param {Size} size
 * @param {boolean} drawsTiny Whether the language's drawings are usually too small for life size.
 * @returns {View} For a program that has not been seen before.
 */
export function firstView(progress, size, drawsTiny) {
  if (!drawsTiny && fitsAtLifeSize(progress, size)) return holding(extentOf(progress), size, { x: 0, y: 0, scale: 1 });
  const mayGrow = isGrowing(progress) || (drawsTiny && Number(progress.segments) <= FEW_SEGMENTS);
  return fitted(progress, size, mayGrow ? ROOMY : 1);
}

/**
 * @param {Progress} progress
 * @param {Size} size
 * @param {boolean} drawsTiny
 * @param {View} view The view of the previous run, or of this one a moment ago.
 * @returns {View}
 */
export function nextView(progress, size, drawsTiny, view) {
  const extent = extentOf(progress);
  const share = view.scale / fittingScale(extent.half, size, MARGIN / 2);
  const isEmpty = extent.half.x === 0 && extent.half.y === 0;
  const isShrunkNeedlessly = !drawsTiny && view.scale < 1 && fitsAtLifeSize(progress, size);
  const isLifeSize = !drawsTiny && view.scale === 1;
  const isTooSmall = isShrunkNeedlessly || (share < SMALLEST_SHARE && !isEmpty && !isLifeSize);
  // An animation that clears and draws again must not have the view jump in and out.
  const isAnimation = isGrowing(progress) && progress.hasWaited;
  if (share > 1 || (isTooSmall && !isAnimation)) return firstView(progress, size, drawsTiny);
  return holding(extent, size, view);
}

/**
 * @param {Progress} progress
 * @param {View} view
 * @returns {boolean} Whether there is a drawing, and the turtle is large enough to hide it.
 */
export function isUnderTurtle({ bounds, widest }, view) {
  if (!bounds) return false;
  const across = Math.max(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);
  return across > 0 && (across + widest) * view.scale < TURTLE_SIZE;
}
