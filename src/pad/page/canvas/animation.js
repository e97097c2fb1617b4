// Moves the turtle smoothly from one picture of playback to the next.

import { between } from "./camera.js";

/** @import { Paper } from "./paper.js" */
/** @import { Frame, Pose } from "../protocol.js" */

/** The part of a segment's time in which the turtle turns, and gets to its start. */
const APPROACH = 0.3;

/** @returns {Promise<number>} */
function nextPaint() {
  return new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
}

/**
 * Waits for the first paint after a time.
 * @param {number} time
 */
export async function paintAfter(time) {
  while ((await nextPaint()) < time);
}

/**
 * @param {Pose} from
 * @param {Pose} to
 * @param {number} part
 * @returns {Pose} It turns the shorter way.
 */
function poseBetween(from, to, part) {
  const turn = ((to.heading - from.heading + 540) % 360) - 180;
  return { ...between(from, to, part), heading: from.heading + turn * part };
}

/**
 * Walks the turtle to where it is in a frame, over the picture before it.
 * @param {Paper} paper
 * @param {Frame} frame
 * @param {number} duration
 * @param {() => boolean} isWanted
 */
export async function animate(paper, frame, duration, isWanted) {
  const start = paper.turtle;
  if (!start) return;
  const stroke = frame.segments === paper.frame?.segments ? null : frame.last;
  const target = stroke ? { ...stroke.from, heading: stroke.heading } : frame.turtle;
  const isThere = start.x === target.x && start.y === target.y && start.heading === target.heading;
  const approach = stroke ? (isThere ? 0 : APPROACH) : 1;
  const began = performance.now();
  for (let part = 0; part < 1 && isWanted(); part = ((await nextPaint()) - began) / duration) {
    if (stroke && part >= approach) {
      const to = between(stroke.from, stroke.to, (part - approach) / (1 - approach));
      paper.turtle = { ...to, heading: stroke.heading };
      paper.stroke = { ...stroke, to };
    } else {
      paper.turtle = poseBetween(start, target, part / approach);
    }
    paper.paint();
  }
}
