// Counts the fresh pictures that reach the canvas in a second while a folded fractal is dragged, and times the sharp one
// that follows.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { ROOT, Server } from "./hosts.js";
import { launchBrowser, Pad } from "./pad.js";

/** @import { Page } from "playwright-core" */

const EXAMPLES = ["snowflake.leona", "frost.turtle", "abyss.turtle"];
/** Each is dragged as a whole, and again after this many doublings of the scale. */
const DOUBLINGS = 2;
const SECONDS = 3;
const MOVES_A_SECOND = 60;

/** @param {Page} page From now on, it notes when each picture is first painted. */
function watchPictures(page) {
  return page.evaluate(() => {
    const painted = new WeakSet();
    const { drawImage } = CanvasRenderingContext2D.prototype;
    globalThis.pictureTimes = [];
    CanvasRenderingContext2D.prototype.drawImage = function (image, ...rest) {
      if (!painted.has(image)) globalThis.pictureTimes.push(Date.now());
      painted.add(image);
      drawImage.call(this, image, ...rest);
    };
  });
}

/**
 * Drags in a circle, at the pace of a real mouse, which does not wait for the page.
 * @param {Pad} pad
 * @returns {Promise<string>}
 */
async function timeDrag(pad) {
  const { page } = pad;
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  /** @type {(turns: number) => [number, number]} */
  const place = (turns) => {
    const angle = 2 * Math.PI * turns;
    return [
      Math.round(x + width * (0.5 + 0.2 * Math.cos(angle))),
      Math.round(y + height * (0.5 + 0.2 * Math.sin(angle))),
    ];
  };
  await page.mouse.move(...place(0));
  await page.mouse.down();
  const start = Date.now();
  const moves = [];
  while (Date.now() < start + 1000 * SECONDS) {
    moves.push(page.mouse.move(...place((Date.now() - start) / 1000 / SECONDS)));
    await new Promise((resolve) => setTimeout(resolve, 1000 / MOVES_A_SECOND));
  }
  const end = Date.now();
  await Promise.all(moves);
  await page.mouse.up();
  await pad.settled();
  const times = await page.evaluate(() => globalThis.pictureTimes);
  const rate = (1000 * times.filter((time) => time > start && time <= end).length) / (end - start);
  return `${rate.toFixed(0)} pictures a second, and a sharp one ${times.at(-1) - end} ms after the drag`;
}

const folder = await mkdtemp(join(tmpdir(), "leonapad-"));
const browser = await launchBrowser();
try {
  for (const example of EXAMPLES) {
    const server = await Server.start([join(ROOT, "examples", example)], folder);
    try {
      const context = await browser.newContext({ viewport: { width: 1200, height: 760 } });
      const pad = await Pad.open(context, server);
      await watchPictures(pad.page);
      console.log(`dragging ${example}: ${await timeDrag(pad)}`);
      for (let doubling = 0; doubling < DOUBLINGS; doubling++) await pad.page.press("canvas", "+");
      await pad.settled();
      console.log(`dragging ${example} at ${2 ** DOUBLINGS}×: ${await timeDrag(pad)}`);
      await context.close();
    } finally {
      await server.stop();
    }
  }
} finally {
  await browser.close();
  await rm(folder, { recursive: true });
}
