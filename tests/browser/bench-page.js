// Times the pad in one file: its first picture, Stop, and its engine beside `leonavm` on one core.

import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";

import { PageFile, PROGRAM, ROOT } from "./hosts.js";
import { launchBrowser, Pad } from "./pad.js";

/** @import { Browser, Page } from "playwright-core" */

const PROGRAMS = {
  stepping: ["vm/fib.tkom", "vm/collatz.tkom", "vm/spiral.hogo", "logo/contest.logo", "logo/lists.logo"],
  "stepping and painting": ["carpet", "chaos", "euler", "gasket", "mandelbrot", "pythagoras", "random-tree"].map(
    (name) => `stepped/${name}.logo`,
  ),
  "folding and painting": ["fractals/tree.turtle", "fractals/dragon.turtle", "nests/colours.leona"],
};
const ENDLESS = "t = Turtle(); while (true) { t.forward(100); t.rotate(91.3); }";

/** @type {(time: () => Promise<number> | number) => Promise<number>} */
const bestOfThree = async (time) => Math.min(await time(), await time(), await time());

/**
 * @param {Browser} browser
 * @returns {Promise<number>} The milliseconds from opening the file in a new profile until the canvas has the sample.
 */
async function firstPicture(browser) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.addInitScript(() => {
    const { drawImage } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.drawImage = function (...image) {
      globalThis.firstPictureAt ??= performance.now();
      drawImage.apply(this, image);
    };
  });
  await page.goto(new PageFile(context, "").address);
  const time = await (await page.waitForFunction(() => globalThis.firstPictureAt, null, { polling: 500 })).jsonValue();
  await context.close();
  return time;
}

/**
 * @param {Page} page
 * @param {string} button
 * @param {string} ending A selector.
 * @param {string} text
 * @returns {Promise<number>} The milliseconds from a click until an element has a text.
 */
function timeClick(page, button, ending, text = "") {
  const time = ([button, ending, text]) =>
    new Promise((resolve) => {
      const start = performance.now();
      document.querySelector(button).click();
      const observer = new MutationObserver(() => {
        const found = document.querySelector(ending);
        if (!found || (text && !found.textContent.includes(text))) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
  return page.evaluate(time, [button, ending, text]);
}

/** @param {string} path */
function nativeTime(path) {
  const start = performance.now();
  const command = [join(dirname(PROGRAM), "leonavm"), path, "--png", join(tmpdir(), "bench.png")];
  execFileSync("taskset", ["--cpu-list", "0", ...command], { stdio: "ignore" });
  return performance.now() - start;
}

/**
 * @param {Pad} pad
 * @param {string} path
 */
async function exportTime(pad, path) {
  const { page } = pad;
  await pad.run(extname(path).slice(1), "");
  // The export is then all that runs.
  await page.fill("#text", await readFile(path, "utf8"));
  return bestOfThree(async () => {
    await pad.settled();
    await page.click("#export-button");
    await page.fill("#export-width", "1024");
    await page.fill("#export-height", "1024");
    return timeClick(page, "#export [value=png]", "body:not(.busy)");
  });
}

const browser = await launchBrowser();
try {
  console.log(`the first picture: ${(await bestOfThree(() => firstPicture(browser))).toFixed(0)} ms`);
  const context = await browser.newContext();
  const pad = await Pad.open(context, new PageFile(context, ""));
  for (const [title, names] of Object.entries(PROGRAMS)) {
    console.log(title);
    for (const name of names) {
      const path = join(ROOT, "benches/programs", name);
      const [native, own] = [await bestOfThree(() => nativeTime(path)), await exportTime(pad, path)];
      console.log(`  ${name}: ${own.toFixed(0)} ms, ${(own / native).toFixed(2)} times leonavm's ${native.toFixed(0)}`);
    }
  }
  await pad.start("tkom", ENDLESS);
  await pad.shows("#status", /^Running… [\d,]{10,}/);
  await pad.page.fill("#text", "print(42);");
  console.log(`from an endless run to the next: ${(await timeClick(pad.page, "#run", "#output", "42")).toFixed(0)} ms`);
  await pad.start("tkom", ENDLESS);
  await pad.shows("#status", /^Running… [\d,]{10,}/);
  console.log(`Stop: ${(await timeClick(pad.page, "#stop", "#status", "Stopped")).toFixed(0)} ms`);
} finally {
  await browser.close();
}
