// Pan and zoom by mouse, touch and keyboard.

import { between } from "./camera.js";
import { onClick } from "./dom.js";

/** @import { Point } from "./camera.js" */
/** @import { Playback } from "./playback.js" */
/** @import { Stage } from "./stage.js" */

const ZOOM_STEP = 2;
const PAN_STEP = 60;
/** The pixels of a wheel's travel that double the scale. */
const WHEEL_DOUBLING = 240;
/** The pixels in a wheel event's unit, by its `deltaMode`. */
const WHEEL_UNITS = [1, 32, 400];

/**
 * @param {Stage} stage
 * @param {Playback} playback
 */
export function attachGestures(stage, playback) {
  const { canvas } = stage.paper;
  onClick("zoom-in", () => stage.zoom(ZOOM_STEP));
  onClick("zoom-out", () => stage.zoom(1 / ZOOM_STEP));
  onClick("fit", () => stage.fit());
  attachPointers(stage);
  canvas.addEventListener("dblclick", (event) => stage.zoom(ZOOM_STEP, offset(canvas, event)));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns of the wheel with Ctrl held.
      const travel = event.deltaY * WHEEL_UNITS[event.deltaMode] * (event.ctrlKey ? 4 : 1);
      stage.zoom(2 ** Math.max(-1, Math.min(1, -travel / WHEEL_DOUBLING)), offset(canvas, event));
    },
    { passive: false },
  );

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => stage.pan({ x: PAN_STEP, y: 0 }),
    ArrowRight: () => stage.pan({ x: -PAN_STEP, y: 0 }),
    ArrowUp: () => stage.pan({ x: 0, y: PAN_STEP }),
    ArrowDown: () => stage.pan({ x: 0, y: -PAN_STEP }),
    "+": () => stage.zoom(ZOOM_STEP),
    "=": () => stage.zoom(ZOOM_STEP),
    "-": () => stage.zoom(1 / ZOOM_STEP),
    0: () => stage.fit(),
    " ": () => playback.toggle(),
  };
  canvas.addEventListener("keydown", (event) => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
}

/**
 * One pointer drags, and two pinch.
 * @param {Stage} stage
 */
function attachPointers(stage) {
  const { canvas } = stage.paper;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, offset(canvas, event));
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("pointermove", (event) => {
    const [was, now] = [pointers.get(event.pointerId), offset(canvas, event)];
    if (!was || (was.x === now.x && was.y === now.y)) return;
    pointers.set(event.pointerId, now);
    const other = [...pointers.values()].find((pointer) => pointer !== now);
    const share = other ? 0.5 : 1;
    stage.pan({ x: (now.x - was.x) * share, y: (now.y - was.y) * share });
    if (other) stage.zoom(distance(now, other) / distance(was, other), between(now, other, 0.5));
  });
}

/**
 * @param {Point} a
 * @param {Point} b
 * @returns {number} At least a pixel, so that it can be divided by.
 */
function distance(a, b) {
  return Math.max(1, Math.hypot(a.x - b.x, a.y - b.y));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {MouseEvent} event
 * @returns {Point} From the canvas's centre.
 */
function offset(canvas, event) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return { x: event.clientX - left - width / 2, y: event.clientY - top - height / 2 };
}
