// The controls of the canvas: pan and zoom by mouse, touch and keyboard, and what is shown on it.

import { attachToggle, caption, onClick } from "../dom.js";
import { between, unproject } from "./camera.js";
import { coordinates } from "./numbers.js";

/** @import { Point } from "./camera.js" */
/** @import { Session } from "../session.js" */
/** @import { Stage } from "./stage.js" */

const ZOOM_STEP = 2;
const PAN_STEP = 60;
/** The pixels of a wheel's travel that double the scale. */
const WHEEL_DOUBLING = 240;
/** The pixels in a wheel event's unit, by its `deltaMode`. */
const WHEEL_UNITS = [1, 32, 400];
/** A pointer that moves less than this many pixels has clicked, and not dragged. */
const CLICK_TRAVEL = 4;

/** @param {Session} session */
export function attachGestures(session) {
  const { stage, playback } = session;
  const { canvas } = stage.paper;
  onClick("zoom-in", () => stage.zoom(ZOOM_STEP));
  onClick("zoom-out", () => stage.zoom(1 / ZOOM_STEP));
  onClick("fit", () => stage.fit());
  attachToggles(stage);
  attachPointers(stage, (point) => session.goToStroke(point));
  attachCoordinates(stage);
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

  /** @type {Record<string, (() => unknown) | undefined>} */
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
    ".": () => playback.step(1),
    ",": () => playback.step(-1),
    Enter: () => session.goToStroke({ x: 0, y: 0 }),
  };
  canvas.addEventListener("keydown", (event) => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  });
}

/** @param {Stage} stage */
function attachToggles(stage) {
  const { paper } = stage;
  attachToggle("show-turtle", (isOn) => {
    paper.showsTurtle = isOn;
    paper.paint();
  });
  attachToggle("show-grid", (isOn) => {
    paper.showsGrid = isOn;
    paper.paint();
  });
  attachToggle("thin-lines", (isOn) => {
    paper.hasThinLines = isOn;
    stage.refresh();
  });
}

/** @param {Stage} stage */
function attachCoordinates({ paper }) {
  const { canvas } = paper;
  for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
    canvas.addEventListener(type, (event) => {
      const point = unproject(paper.view, offset(canvas, event));
      caption("pointer", coordinates(point, 3 / paper.view.scale, paper.axes));
    });
  }
  // A finger leaves as soon as it is lifted, which is when the place under it can be seen.
  canvas.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && caption("pointer", null));
}

/**
 * One pointer clicks or drags, and two pinch.
 * @param {Stage} stage
 * @param {(point: Point) => unknown} onClick
 */
function attachPointers(stage, onClick) {
  const { canvas } = stage.paper;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  let isDragging = false;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, offset(canvas, event));
    isDragging = pointers.size > 1;
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !isDragging) onClick(offset(canvas, event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const was = pointers.get(event.pointerId);
    const now = offset(canvas, event);
    if (!was || (was.x === now.x && was.y === now.y)) return;
    isDragging ||= distance(was, now) >= CLICK_TRAVEL;
    if (!isDragging) return;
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
