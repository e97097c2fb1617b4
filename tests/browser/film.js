// Watches where the page paints the turtle.

/** @import { Pad } from "./pad.js" */

/** The options of a test in which the turtle walks. */
export const MOTION = { reducedMotion: "no-preference" };

/**
 * The view must stay as it is meanwhile.
 * @param {Pad} pad
 * @returns {Promise<() => Promise<{ x: number, y: number, heading: number }[]>>} Gives each pose since then, in whole
 *   pixels from the first, with y up and the heading clockwise from north.
 */
export async function filmTurtle({ page }) {
  await page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    // Only the turtle is painted turned.
    prototype.rotate = function (angle) {
      const { e, f } = this.getTransform();
      globalThis.poses.push({ x: e, y: -f, heading: 90 + (angle * 180) / Math.PI });
      this.transform(Math.cos(angle), Math.sin(angle), -Math.sin(angle), Math.cos(angle), 0, 0);
    };
    globalThis.poses = [];
    for (let twice = 0; twice < 2; twice++) document.getElementById("show-grid").click();
  });
  return async () => {
    const painted = await page.evaluate(() => globalThis.poses);
    const poses = painted.map(({ x, y, heading }) => ({
      x: Math.round(x - painted[0].x) + 0,
      y: Math.round(y - painted[0].y) + 0,
      heading: Math.round(heading + 720) % 360,
    }));
    return poses.filter((pose, index) => JSON.stringify(pose) !== JSON.stringify(poses[index - 1]));
  };
}
