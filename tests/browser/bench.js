// Times the editor in a text of 5,000 lines: the processor time of the page's main thread, from a key to its paint.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { launchBrowser, Pad, Server } from "./pad.js";

/** @import { Page } from "playwright-core" */

const LINES = Array.from({ length: 5000 }, (_, index) => `rp (2) { fd ${index % 97} tr 91 }\n`);
const PRESSES = 11;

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

const folder = await mkdtemp(join(tmpdir(), "leonapad-"));
await writeFile(join(folder, "long.turtle"), LINES.join(""));
const server = await Server.start([join(folder, "long.turtle")], folder);
const browser = await launchBrowser();
try {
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
  await rm(folder, { recursive: true });
}
