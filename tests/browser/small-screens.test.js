// Phones and tablets, and a text that holds still at any size.

import assert from "node:assert/strict";

import { padTest } from "./suite.js";

/** @import { Page } from "playwright-core" */

const SCREENS = {
  "a phone": { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true },
  "a phone on its side": { viewport: { width: 844, height: 390 }, hasTouch: true, isMobile: true },
  "a tablet": { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true },
  "a tablet on its side": { viewport: { width: 1180, height: 740 }, hasTouch: true, isMobile: true },
};
const MISTAKES = "fx 100\nfy 100\nfz 100\nfd 1 / 0";

/**
 * @param {Page} page
 * @param {string} selector
 * @returns {Promise<number>} How much of its height is in the window, from 0 to 1.
 */
async function shareInSight(page, selector) {
  const { y, height } = await page.locator(selector).first().boundingBox();
  return Math.max(0, Math.min(y + height, page.viewportSize().height) - Math.max(y, 0)) / height;
}

/**
 * @param {Page} page
 * @returns {Promise<string[]>} The controls that are too small for a finger, or that stick out of the window.
 */
function awkwardControls(page) {
  const controls = page.locator(":is(button, select, summary, .switch, input:not([type=checkbox])):visible");
  return controls.evaluateAll((all) =>
    all.flatMap((control) => {
      const { width, height, left, right } = control.getBoundingClientRect();
      const isHandy = Math.min(width, height) >= 44 && left >= 0 && right <= document.documentElement.clientWidth;
      return isHandy ? [] : [control.id || control.textContent];
    }),
  );
}

for (const [name, screen] of Object.entries(SCREENS)) {
  padTest(
    `on ${name} the drawing is in sight beside an error, targets are 44 px, and Run is at hand`,
    async (pad) => {
      const { page } = pad;
      await pad.run("logo", MISTAKES);
      await page.locator(".problem").nth(2).waitFor();
      for (const part of ["#run", ".problem", "#canvas"]) assert.ok((await shareInSight(page, part)) > 0.95, part);

      await page.click("#output-button");
      await page.click("#input");
      await page.click("#reference-title");
      await page.locator("#card button").last().scrollIntoViewIfNeeded();
      assert.equal(await shareInSight(page, "#run"), 1);
      assert.deepEqual(await awkwardControls(page), []);

      await page.click("#export-button");
      assert.deepEqual(await awkwardControls(page), []);
      const { bytes } = await pad.download(() => page.click("#export [value=png]"));
      assert.ok(Math.min(bytes.readUInt32BE(16), bytes.readUInt32BE(20)) >= 1024);
    },
    screen,
  );
}

for (const [name, screen] of Object.entries({ "a laptop": {}, "a phone": SCREENS["a phone"] })) {
  padTest(
    `on ${name} neither the text nor the canvas moves when messages come and go`,
    async (pad) => {
      const { page } = pad;
      const places = () =>
        page.evaluate(() => {
          const line = [...document.querySelectorAll("#lines .line")].find((it) => it.textContent.includes("rt 77"));
          const { x, y, height } = line.getBoundingClientRect();
          return [{ x, y, height }, document.querySelector("#canvas").getBoundingClientRect().toJSON()];
        });
      for (const lines of [1, 100]) {
        await pad.run("logo", `${"fd 1\n".repeat(lines)}rt 77`);
        await page.press("#text", "Control+End");
        await page.keyboard.type(" ");
        await page.locator("#lines .line", { hasText: "rt 77" }).waitFor();
        const before = await places();
        await page.keyboard.type("fx fy");
        await page.keyboard.press("Control+Enter");
        await page.locator(".problem").first().waitFor();
        assert.deepEqual(await places(), before);
        const editor = await page.locator("#text").boundingBox();
        assert.ok(before[0].y + before[0].height <= editor.y + editor.height, "the line is not covered");
        for (let presses = 0; presses < 5; presses++) await page.keyboard.press("Backspace");
        await page.locator(".problem").first().waitFor({ state: "detached" });
        assert.deepEqual(await places(), before);
      }
    },
    screen,
  );
}
