// Moves the turtle smoothly from one picture of playback to the next.

import { between } from "./camera.js";

/** @import { Paper } from "./paper.js" */
/** @import { Frame, Pose, Stroke } from "../protocol.js" */

/**
 * A part of the turtle's way. It turns, or it moves, and then it may draw.
 * @typedef {{ from: Pose, to: Pose, stroke?: Stroke }} Leg
 */

/** A right angle takes this much of the time of a move. */
const TURN_TIME = 0.6;
/** Directions that differ by fewer degrees than this are the same. */
const SAME_DIRECTION = 0.01;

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
 * @param {number} from
 * @param {number} to
 * @returns {number} The shorter turn from one heading to another.
 */
function turnBetween(from, to) {
  return ((to - from + 540) % 360) - 180;
}

/**
 * Only the two poses are known, so this is the likeliest way: forward or back along either heading, else facing ahead.
 * @param {Pose} from
 * @param {Pose} to
 * @returns {Leg[]} With the pen up.
 */
function legsBetween(from, to) {
  const direction = ((Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + 360) % 360;
  /** @type {(heading: number) => boolean} */
  const isAlong = (heading) => Math.abs(turnBetween((2 * heading) % 360, (2 * direction) % 360)) < SAME_DIRECTION;
  const isThere = Math.hypot(to.x - from.x, to.y - from.y) <= 1e-9 * Math.hypot(to.x, to.y);
  if (isThere) return [{ from: { ...to, heading: from.heading }, to }];
  const heading = [from.heading, to.heading].find(isAlong) ?? direction;
  const stops = [from, { ...from, heading }, { ...to, heading }, to];
  return stops.slice(1).map((stop, index) => ({ from: stops[index], to: stop }));
}

/**
 * @param {Leg} leg
 * @returns {number} In moves.
 */
function timeOf({ from, to, stroke }) {
  if (stroke || from.x !== to.x || from.y !== to.y) return 1;
  const degrees = Math.abs(turnBetween(from.heading, to.heading));
  return degrees < SAME_DIRECTION ? 0 : TURN_TIME * Math.sqrt(degrees / 90);
}

/**
 * @param {Paper} paper
 * @param {Frame} frame
 * @returns {Leg[]} What takes the turtle from where it is on the canvas to where it is in a frame.
 */
export function wayTo({ turtle, frame: shown }, frame) {
  if (!turtle) return [];
  const stroke = frame.segments === shown?.segments ? null : frame.last;
  if (!stroke) return legsBetween(turtle, frame.turtle).filter(timeOf);
  const [from, to] = [stroke.from, stroke.to].map((end) => ({ ...end, heading: stroke.heading }));
  return [...legsBetween(turtle, from), { from, to, stroke }].filter(timeOf);
}

/**
 * Walks the turtle over the picture that is on the canvas. With no way to go, it stands for that long.
 * @param {Paper} paper
 * @param {Leg[]} way
 * @param {number} duration
 * @param {() => boolean} isWanted
 */
export async function animate(paper, way, duration, isWanted) {
  const wholeTime = way.reduce((sum, leg) => sum + timeOf(leg), 0);
  const began = performance.now();
  for (let part = 0; part < 1 && isWanted(); part = ((await nextPaint()) - began) / duration) {
    let time = part * wholeTime;
    for (const leg of way) {
      const { from, to, stroke } = leg;
      const done = Math.min(1, time / timeOf(leg));
      const point = between(from, to, done);
      paper.turtle = { ...point, heading: from.heading + turnBetween(from.heading, to.heading) * done };
      paper.stroke = stroke ? { ...stroke, to: point } : null;
      time -= timeOf(leg);
      if (time <= 0) break;
    }
    paper.paint();
  }
}
