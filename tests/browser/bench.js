// Times a correct edit of a square, from the key to the new picture on the canvas. Then times the editor in a text of
// 5,000 lines: the processor time of the page's main thread, from a key to its paint.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { launchBrowser, Pad, Server } from "./pad.js";

/** @import { Page } from "playwright-core" */

const LINES = Array.from({ length: 5000 }, (_, index) => `rp (2) { fd ${index % 97} tr 91 }\n`);
const PRESSES = 11;
const EDITS = 41;

/**
 * @param {Page} page
 * @param {number} first The line at whose start the selection starts.
 * @param {number} last
 */
async function select(page, first, last) {
  const offsets = [first, last].map((line) => LINES.slice(0, line).join("").length);
  await page.locator("#text").evaluate((field, [start, end]) => field.setSelectionRange(start, end), offsets);
}

/**
 * @param {Page} page
 * @param {string} key
 * @returns {Promise<number>} The median, in milliseconds.
 */
async function timeKey(page, key) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const timeUsed = async () => {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  };
  const times = [];
  for (let press = 0; press < PRESSES; press++) {
    const before = await timeUsed();
    await page.keyboard.press(key);
    times.push((await timeUsed()) - before);
  }
  await session.detach();
  return times.sort((a, b) => a - b)[PRESSES >> 1];
}

/**
 * @param {string} title
 * @param {Page} page
 */
async function timeKeys(title, page) {
  await page.focus("#text");
  await select(page, 2500, 2500);
  await page.keyboard.press("ArrowLeft");
  for (const key of ["a", "Enter", "("]) console.log(`${title}, ${key}: ${(await timeKey(page, key)).toFixed(0)} ms`);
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
      if (parts[0] !== fresh) return;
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
  console.log(`leonapad, from a key to the new square: ${median} ms (from ${least} to ${most})`);
}

const folder = await mkdtemp(join(tmpdir(), "leonapad-"));
await writeFile(join(folder, "long.turtle"), LINES.join(""));
const server = await Server.start([join(folder, "long.turtle")], folder);
const fresh = await Server.start([], folder);
const browser = await launchBrowser();
try {
  const pad = await Pad.open(await browser.newContext(), fresh);
  await timeEdits(pad);
  await pad.page.close();

  const bare = await browser.newPage();
  await bare.setContent(`<textarea id="text" rows="30" wrap="off" spellcheck="false">${LINES.join("")}</textarea>`);
  await timeKeys("a bare text field", bare);
  await bare.close();

  const { page } = await Pad.open(await browser.newContext(), server);
  await timeKeys("leonapad", page);
  await select(page, 0, 500);
  console.log(`leonapad, indenting 500 lines: ${(await timeKey(page, "Control+]")).toFixed(0)} ms`);
} finally {
  await browser.close();
  await server.stop();
  await fresh.stop();
  await rm(folder, { recursive: true });
}
