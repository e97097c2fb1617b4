// Starts Chromium for a test, and reads the page as a user sees it.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium } from "playwright-core";

/** @import { Browser, BrowserContext, Page } from "playwright-core" */
/** @import { Host } from "./hosts.js" */

export { ROOT, Server } from "./hosts.js";

const WAIT_MS = Number(process.env.WAIT_MS ?? 60_000);

/** @returns {Promise<Browser>} */
export function launchBrowser() {
  // The headless shell opens a tab in half the time.
  const names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? paths.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Chromium is not on PATH; install it, or name it in $CHROMIUM");
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
  return chromium.launch({ executablePath, args });
}

/**
 * @param {import("node:test").TestContext} t
 * @returns {Promise<string>} A folder that lasts as long as the test.
 */
export async function scratch(t) {
  const folder = await mkdtemp(join(tmpdir(), "leonapad-"));
  t.after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/**
 * Tries a check until it passes.
 * @template T
 * @param {() => Promise<T>} check
 * @returns {Promise<T>}
 */
export async function eventually(check) {
  for (const deadline = Date.now() + WAIT_MS; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** One tab. */
export class Pad {
  /**
   * Exceptions, breaches of the content policy, and requests to anywhere else.
   * @type {string[]}
   */
  faults = [];

  /**
   * @param {BrowserContext} context
   * @param {Host} server
   * @returns {Promise<Pad>}
   */
  static async open(context, server) {
    const pad = new Pad(await context.newPage(), server);
    await pad.page.goto(server.address);
    await pad.settled();
    return pad;
  }

  /**
   * @param {Page} page
   * @param {Host} server
   */
  constructor(page, server) {
    this.page = page;
    this.server = server;
    page.setDefaultTimeout(WAIT_MS);
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on(
      "console",
      (message) => /Content Security|Trusted/.test(message.text()) && this.faults.push(message.text()),
    );
    page.on("request", (request) => server.owns(request.url()) || this.faults.push(request.url()));
  }

  /** @returns {Promise<string>} */
  text() {
    return this.page.inputValue("#text");
  }

  /** @param {string} text Waits until the editor holds it. */
  async holds(text) {
    await eventually(async () => assert.equal(await this.text(), text));
  }

  /** @param {string} name */
  async openExample(name) {
    await this.page.click("#examples-button");
    await this.page.click(`#examples [value="${name}"]`);
  }

  /** Waits until there has been a run, and no work is under way. */
  async settled() {
    await this.page.locator("body:not(.busy) #status", { hasText: /^(\d|at least|Not run|Stopped|Ended)/ }).waitFor();
  }

  /**
   * @param {string} selector
   * @param {string | RegExp} text
   */
  async shows(selector, text) {
    await this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  /**
   * Puts a program in place of what is there, with Live off, and starts it by keyboard.
   * @param {string} language
   * @param {string} text
   */
  async start(language, text) {
    const { page } = this;
    await page.uncheck("#live");
    if ((await page.inputValue("#language")) !== language) await page.selectOption("#language", language);
    await this.settled();
    await page.fill("#text", text);
    await page.keyboard.press("Control+Enter");
  }

  /**
   * @param {string} language
   * @param {string} text
   */
  async run(language, text) {
    await this.start(language, text);
    await this.settled();
  }

  /**
   * As `run`, and then has the drawing fill the canvas, with no turtle over it.
   * @param {string} language
   * @param {string} text
   */
  async draw(language, text) {
    await this.run(language, text);
    await this.page.click("#show-turtle");
    await this.page.click("#fit");
    await this.settled();
  }

  /**
   * Where the canvas has pixels of a colour.
   * @param {number[]} rgb
   * @returns {Promise<{ pixels: number, left: number, top: number, width: number, height: number }>}
   */
  ink(rgb) {
    return this.page.locator("canvas").evaluate((canvas, rgb) => {
      const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let [pixels, left, top, right, bottom] = [0, Infinity, Infinity, -1, -1];
      for (let at = 0; at < data.length; at += 4) {
        if (rgb.some((channel, index) => Math.abs(data[at + index] - channel) > 24)) continue;
        const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
        [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
        pixels++;
      }
      return { pixels, left, top, width: right - left + 1, height: bottom - top + 1 };
    }, rgb);
  }

  /**
   * @param {() => Promise<unknown>} act
   * @returns {Promise<{ name: string, bytes: Buffer }>} The download that it starts.
   */
  async download(act) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), act()]);
    return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
  }
}
