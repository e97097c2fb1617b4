// The size at which a drawing is shown, what lies under it, and its pictures while it is dragged.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { assertNear, BLACK, BLUE, padTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

const RED = [255, 0, 0];

/**
 * @param {Pad} pad
 * @param {string} language
 * @param {string} text
 * @returns {ReturnType<Pad["ink"]>}
 */
async function blackInk(pad, language, text) {
  await pad.run(language, text);
  return pad.ink(BLACK);
}

padTest("a drawing that fits is shown at one pixel a unit, whatever came before", async (pad) => {
  await pad.page.click("#show-turtle");
  for (const length of [10, 100, 5000, 300, 2]) {
    const line = await blackInk(pad, "logo", `setpensize ${length === 5000 ? 30 : 2} fd ${length}`);
    const { height } = await pad.page.locator("canvas").boundingBox();
    if (length > height) assert.ok(line.height > 0.8 * height && line.height < height);
    else assertNear(line.height, length);
  }
  assertNear((await blackInk(pad, "turtle", "fd 40")).height, 42);
  assertNear((await blackInk(pad, "hogo", "forward 40")).height, 45);
  assertNear((await blackInk(pad, "tkom", "Turtle().forward(40);")).width, 42);
});

padTest("at that size the lines of a square fill whole pixels", async (pad) => {
  await pad.page.click("#show-turtle");
  for (const width of [1200, 1202]) {
    await pad.page.setViewportSize({ width, height: width / 2 + 100 });
    await pad.run("logo", "repeat 4 [fd 100 rt 90]");
    await eventually(async () => assertNear((await pad.ink(BLACK)).pixels, 398));
  }
});

padTest("the drawings of Leona and P505 are enlarged", async (pad) => {
  assert.ok((await blackInk(pad, "p505", "[Forward 1.]")).width > 50);
  await pad.run("leona", "DOWN. FORW 5.");
  assert.ok((await pad.ink(BLUE)).width > 50);
});

padTest("a drawing that the turtle hides is pointed out, and Fit enlarges it", async (pad) => {
  await pad.run("logo", "setpensize 0.1 repeat 4 [fd 5 rt 90]");
  await pad.shows("#blank", "Fit enlarges it");
  await pad.page.click("#fit");
  await pad.page.locator("#blank").waitFor({ state: "hidden" });
  assert.ok((await pad.ink(BLACK)).width > 300);
});

padTest("the grid lies under the drawing", async (pad) => {
  await pad.run("logo", "setpc [255 0 0] setpensize 200 fd 50 hideturtle");
  const withGrid = await pad.ink(RED);
  assert.ok((await pad.ink([199, 199, 199])).pixels > 100);
  await pad.page.click("#show-grid");
  assert.deepEqual(await pad.ink(RED), withGrid);
});

padTest("a folded drawing that is dragged gets rough pictures, and is sharp again at rest", async (pad) => {
  const { page } = pad;
  await pad.draw("leona", 'DOWN. REP 1000000000 "REP 4 "FORW 10. LEFT 90." FORW 30. LEFT 60."');
  await page.evaluate(() => {
    const { drawImage } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.drawImage = function (image, ...rest) {
      globalThis.isRough = image.width < this.canvas.width;
      drawImage.call(this, image, ...rest);
    };
    // As on a slow machine, where no sharp picture keeps up.
    const decode = createImageBitmap;
    const later = () => new Promise((resolve) => setTimeout(resolve, 50));
    globalThis.createImageBitmap = (...request) => later().then(() => decode(...request));
  });
  await page.click("#fit");
  await pad.settled();
  const before = await pad.ink(BLUE);
  await page.evaluate(async () => {
    const canvas = document.querySelector("canvas");
    const press = (key) => canvas.dispatchEvent(new KeyboardEvent("keydown", { key }));
    while (!globalThis.isRough) {
      press("ArrowLeft");
      press("ArrowRight");
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  });
  await pad.settled();
  assert.equal(await page.evaluate(() => globalThis.isRough), false);
  assert.deepEqual(await pad.ink(BLUE), before);
});
