// The view: pan and zoom, the turtle, the grid, and clicks on the drawing.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { assertNear, BLACK, BLUE, padTest, SQUARE, TURTLE } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * @param {Pad} pad
 * @param {...string} keys
 * @returns {ReturnType<Pad["ink"]>} The blue on the canvas after pressing them there.
 */
async function after(pad, ...keys) {
  for (const key of keys) await pad.page.press("canvas", key);
  await pad.settled();
  return pad.ink(BLUE);
}

padTest("keys zoom and pan, and Fit goes back", async (pad) => {
  await pad.draw("leona", SQUARE);
  const fitted = await after(pad);
  const small = await after(pad, "-", "-", "+");
  assertNear(small.width, fitted.width / 2);
  const moved = await after(pad, "ArrowLeft", "ArrowDown");
  assertNear(moved.left, small.left + 60);
  assertNear(moved.top, small.top - 60);
  await pad.page.click("#fit");
  assert.deepEqual(await after(pad), fitted);
});

padTest("the wheel zooms about the pointer, and a drag pans", async (pad) => {
  await pad.draw("leona", SQUARE);
  const [{ mouse }, box, fitted] = [pad.page, await pad.page.locator("canvas").boundingBox(), await after(pad)];
  const [x, y] = [box.x + fitted.left, box.y + fitted.top];
  await mouse.move(x, y);
  await mouse.wheel(0, 240);
  await pad.shows("#magnification", "0.5×");
  const small = await after(pad);
  assertNear(small.width, fitted.width / 2);
  assertNear(small.left, fitted.left);
  await mouse.down();
  await mouse.move(x + 90, y + 40, { steps: 5 });
  await mouse.up();
  const moved = await after(pad);
  assertNear(moved.left, small.left + 90);
  assertNear(moved.top, small.top + 40);
});

padTest(
  "two fingers pinch",
  async (pad) => {
    await pad.draw("leona", SQUARE);
    const [box, fitted] = [await pad.page.locator("canvas").boundingBox(), await after(pad)];
    const session = await pad.page.context().newCDPSession(pad.page);
    /** @type {(gap: number) => object[]} */
    const fingers = (gap) => [-gap, gap].map((x, id) => ({ x: box.x + box.width / 2 + x, y: box.y + 300, id }));
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(120) });
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(60) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await eventually(async () => assertNear((await after(pad)).width, fitted.width / 2));
  },
  { hasTouch: true },
);

padTest(
  "a dive into 10^11 segments ends sharp, in the screen's own pixels",
  async (pad) => {
    await pad.draw("leona", 'DOWN. REP 25000000000 "FORW 1. LEFT 90. FORW 1. BACK 1. RIGHT 90. FORW 1."');
    await pad.shows("#status", "100,000,000,000 segments");
    await pad.page.click("#show-grid");
    assert.ok((await after(pad)).height <= 4, "from afar the comb is a line");
    const close = await after(pad, ...Array(32).fill("+"));
    const box = await pad.page.locator("canvas").boundingBox();
    assertNear(close.width, 2 * box.width);
    assert.ok(close.height > 60, "its teeth show");
    assert.ok(close.pixels < (close.width * close.height) / 10, "and are thin");
  },
  { deviceScaleFactor: 2 },
);

padTest("the turtle is visible, so that a last turn shows", async (pad) => {
  const skin = [85, 181, 131];
  await pad.run("leona", "DOWN. FORW 100.");
  const line = await pad.ink(BLUE);
  const east = await pad.ink(skin);
  assert.ok((await pad.ink(TURTLE)).left > line.left + line.width - 4);
  await pad.run("leona", "DOWN. FORW 100. LEFT 90.");
  const north = await pad.ink(skin);
  assert.ok(east.width > east.height && north.height > north.width);
  await pad.run("logo", "fd 100 hideturtle");
  assert.equal((await pad.ink(TURTLE)).pixels, 0);
  await pad.run("logo", "fd 100");
  await pad.page.click("#show-turtle");
  assert.equal((await pad.ink(TURTLE)).pixels, 0);
});

padTest("there is a grid, and the pointer's coordinates", async (pad) => {
  const { page } = pad;
  const gridLine = [199, 199, 199];
  await pad.draw("leona", "DOWN. FORW 100. LEFT 90. FORW 50.");
  const box = await page.locator("canvas").boundingBox();
  const drawn = await pad.ink(BLUE);
  await page.mouse.move(box.x + drawn.left + drawn.width - 1, box.y + drawn.top + 1);
  await pad.shows("#pointer", /^x (99\.\d|100(\.\d)?), y (49\.\d|50(\.\d)?)$/);
  assert.ok((await pad.ink(gridLine)).pixels > box.height / 2);
  await page.click("#show-grid");
  assert.equal((await pad.ink(gridLine)).pixels, 0);
});

padTest("the view is kept while the drawing fits it reasonably", async (pad) => {
  const { page } = pad;
  await pad.openExample("line.leona");
  await pad.shows("#status", "1 segment");
  await page.click("#show-turtle");
  /** @type {(length: number) => Promise<number>} */
  const widthOf = async (length) => {
    await pad.run("leona", `DOWN. FORW ${length}.`);
    return (await pad.ink(BLUE)).width;
  };
  const hundred = await widthOf(100);
  assertNear(await widthOf(200), 2 * hundred);
  assertNear(await widthOf(50), hundred / 2);
  const { width } = await page.locator("canvas").boundingBox();
  for (const length of [50_000, 2]) {
    const found = await widthOf(length);
    assert.ok(found > width / 4 && found < width - 20, `${length} is ${found} pixels long`);
  }
});

padTest("lines can be kept thin while zooming", async (pad) => {
  await pad.draw("turtle", "fd 100");
  await after(pad, "+", "+");
  assert.ok((await pad.ink(BLACK)).width > 20);
  await pad.page.click("#thin-lines");
  await pad.settled();
  const { width, height } = await pad.ink(BLACK);
  assert.ok(width <= 3 && height > 400, `${width} by ${height}`);
});

for (const [name, count] of [
  ["stepped", 1],
  ["folded", 1e12],
]) {
  padTest(`clicking a ${name} stroke goes to the line that drew it`, async (pad) => {
    const { page } = pad;
    await pad.draw("leona", `DOWN.\nREP ${2 * count} "\nFORW 20. LEFT 90.\nFORW 10. LEFT 90."`);
    const { left, top, width, height } = await pad.ink(BLUE);
    for (const [x, y, line] of [
      [left + width / 2, top + 3, 3],
      [left - 2, top + height / 2, 4],
    ]) {
      await page.click("canvas", { position: { x, y } });
      await pad.shows("#numbers .current", String(line));
    }
    assert.match(await page.locator("#text").evaluate((field) => field.value.slice(field.selectionStart)), /^FORW 10/);
    await page.click("canvas");
    await page.locator("#numbers .current").waitFor({ state: "detached" });
  });
}

/** The first is folded. The second cannot be, and is drawn from its recording. */
const KOCH_CURVES = {
  turtle: `dp koch (n, size) { if (n = 0) { fd size rt }
    koch (n - 1, size / 3) tl 60 koch (n - 1, size / 3) tr 120 koch (n - 1, size / 3) tl 60 koch (n - 1, size / 3) }
    koch (11, 500)`,
  tkom: `t = Turtle(); fun koch(n, size) { if (n == 0) { t.forward(size); return; }
    for (i = 0; i < 4; i++) { koch(n - 1, size / 3); if (i == 1) { t.rotate(120); } else if (i < 3) { t.rotate(-60); } } }
    koch(11, 500);`,
};

for (const [language, text] of Object.entries(KOCH_CURVES)) {
  padTest(`panning a Koch curve of depth 11 in ${language} shows fresh pictures during the drag`, async (pad) => {
    const { page } = pad;
    await pad.run(language, text);
    await pad.shows("#status", "4,194,304 segments");
    await page.evaluate(() => {
      const painted = new Set();
      const { drawImage } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.drawImage = function (image, ...rest) {
        globalThis.pictures = painted.add(image).size;
        drawImage.call(this, image, ...rest);
      };
    });
    const box = await page.locator("canvas").boundingBox();
    await page.mouse.move(box.x + 200, box.y + 200);
    await page.mouse.down();
    let moves = 0;
    await eventually(async () => {
      await page.mouse.move(box.x + 210 + (moves++ % 40), box.y + 200);
      assert.ok((await page.evaluate(() => globalThis.pictures)) > 4);
    });
  });
}
