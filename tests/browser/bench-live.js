// Times how each host follows the user: from a key to its picture, and while a folded fractal is dragged.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { PageFile, Server } from "./hosts.js";
import { launchBrowser, Pad } from "./pad.js";

/** @import { Page } from "playwright-core" */

const EXAMPLES = ["snowflake.leona", "frost.turtle", "abyss.turtle"];
/** Each is dragged as a whole, and again after this many doublings of the scale. */
const DOUBLINGS = 2;
const SECONDS = 3;
const MOVES_A_SECOND = 60;
const EDITS = 41;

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
    await sleep(1000 / MOVES_A_SECOND);
  }
  const end = Date.now();
  await Promise.all(moves);
  await page.mouse.up();
  await pad.settled();
  const times = await page.evaluate(() => globalThis.pictureTimes);
  const rate = (1000 * times.filter((time) => time > start && time <= end).length) / (end - start);
  return `${rate.toFixed(0)} pictures a second, and a sharp one ${times.at(-1) - end} ms after the drag`;
}

/**
 * Runs in the page.
 * @returns {Promise<number>} The milliseconds from the next key until a newly decoded picture is put on the canvas.
 */
function timeToPicture() {
  const { prototype } = globalThis.CanvasRenderingContext2D;
  const { drawImage } = prototype;
  const { createImageBitmap } = globalThis;
  let fresh = null;
  globalThis.createImageBitmap = async (...parts) => (fresh = await createImageBitmap(...parts));
  let pressed = 0;
  addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true });
  return new Promise((resolve) => {
    prototype.drawImage = function (...parts) {
      drawImage.apply(this, parts);
      if (parts[0] !== fresh || !pressed) return;
      prototype.drawImage = drawImage;
      globalThis.createImageBitmap = createImageBitmap;
      resolve(performance.now() - pressed);
    };
  });
}

/** @param {Pad} pad */
async function timeEdits(pad) {
  const { page } = pad;
  await page.selectOption("#language", "logo");
  await page.fill("#text", "repeat 4 [right 90 forward 100]");
  await page.press("#text", "ArrowLeft");
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await page.keyboard.press("Shift+ArrowLeft");
    await pad.settled();
    const time = page.evaluate(timeToPicture);
    await sleep(400);
    await page.keyboard.press(String(1 + (edit % 9)));
    times.push(await time);
  }
  times.sort((a, b) => a - b);
  const [least, median, most] = [0, EDITS >> 1, EDITS - 1].map((index) => times[index].toFixed(0));
  console.log(`  from a key to the new square: ${median} ms (from ${least} to ${most})`);
}

/** @param {Pad} pad */
async function timeDrags(pad) {
  await watchPictures(pad.page);
  for (const example of EXAMPLES) {
    await pad.openExample(example);
    await pad.shows("#name", example);
    await pad.settled();
    console.log(`  dragging ${example}: ${await timeDrag(pad)}`);
    for (let doubling = 0; doubling < DOUBLINGS; doubling++) await pad.page.press("canvas", "+");
    await pad.settled();
    console.log(`  dragging ${example} at ${2 ** DOUBLINGS}×: ${await timeDrag(pad)}`);
  }
}

const folder = await mkdtemp(join(tmpdir(), "leonapad-"));
const server = await Server.start([], folder);
const browser = await launchBrowser();
try {
  const context = await browser.newContext({ viewport: { width: 1200, height: 760 } });
  for (const [name, host] of Object.entries({ leonapad: server, "leonapad.html": new PageFile(context, folder) })) {
    console.log(name);
    const pad = await Pad.open(context, host);
    await timeDrags(pad);
    await timeEdits(pad);
    await pad.page.close();
  }
} finally {
  await browser.close();
  await server.stop();
  await rm(folder, { recursive: true });
}
