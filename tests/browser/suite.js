// Declares tests that share one browser, and that each have a pad of their own.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { launchBrowser, Pad } from "./pad.js";

/** @import { Browser, BrowserContextOptions } from "playwright-core" */
/** @import { TestContext } from "node:test" */

export const BLUE = [0, 0, 255];
export const BLACK = [0, 0, 0];
export const SQUARE = 'DOWN.\nREP 2 "\nFORW 10. LEFT 90.\nFORW 10. LEFT 90."';

/** @type {Browser} */
let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser?.close());

/**
 * @param {string} name
 * @param {(pad: Pad, t: TestContext) => Promise<void>} body
 * @param {BrowserContextOptions} options
 */
export function padTest(name, body, options = {}) {
  test(name, async (t) => body(await openPad(t, [], options), t));
}

/**
 * @param {TestContext} t
 * @param {string[]} args
 * @param {BrowserContextOptions} options
 * @returns {Promise<Pad>} It is closed with the test, which fails if the page had any fault.
 */
export async function openPad(t, args, options = {}) {
  const pad = await Pad.open(browser, ["--timeout", "3600", ...args], options);
  t.after(async () => {
    await pad.close();
    assert.deepEqual(pad.faults, []);
  });
  return pad;
}
