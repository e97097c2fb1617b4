// Paints the turtle.

/** @import { Point } from "./camera.js" */

const SIZE = 1.2;
const SHELL = new Path2D("M9 0a9 7.5 0 1 0-18 0a9 7.5 0 1 0 18 0");
const PLATES = new Path2D("M4 0L2 3.5H-2L-4 0L-2-3.5H2z");
const LIMBS = new Path2D("M7 0h6M4 5l1.5 3.5M4-5l1.5-3.5M-4 4l-3.5 3.5M-4-4l-3.5-3.5");
const HEAD = new Path2D("M19 0L14 3.6a3.7 3.7 0 1 1 0-7.2z");
const SKIN = "#55b583";
const RIM = "#fff";

/**
 * A white rim sets it off from any drawing, and a pointed head shows which way it faces.
 * @param {CanvasRenderingContext2D} context In CSS pixels.
 * @param {Point} at
 * @param {number} heading
 */
export function paintTurtle(context, at, heading) {
  /** @type {(path: Path2D, colour: string, width: number) => void} */
  const outline = (path, colour, width) => {
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke(path);
  };
  context.save();
  context.translate(at.x, at.y);
  context.rotate((-heading * Math.PI) / 180);
  context.scale(SIZE, SIZE);
  outline(LIMBS, RIM, 7);
  outline(SHELL, RIM, 3);
  outline(HEAD, RIM, 3);
  outline(LIMBS, SKIN, 4);
  context.fillStyle = SKIN;
  context.fill(HEAD);
  context.fillStyle = "#1b7f4b";
  context.fill(SHELL);
  outline(PLATES, SKIN, 1);
  context.restore();
}
