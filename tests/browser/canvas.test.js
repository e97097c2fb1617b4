// Pan, zoom and playback.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { BLUE, padTest, SQUARE } from "./suite.js";

/** @import { Pad } from "./pad.js" */

const TURTLE = [27, 127, 75];

/**
 * @param {number} found
 * @param {number} expected
 */
function assertNear(found, expected) {
  assert.ok(Math.abs(found - expected) <= 4, `${found} is not near ${expected}`);
}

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
  await pad.run("leona", SQUARE);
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
  await pad.run("leona", SQUARE);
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
    await pad.run("leona", SQUARE);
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
    await pad.run("leona", 'DOWN. REP 25000000000 "FORW 1. LEFT 90. FORW 1. BACK 1. RIGHT 90. FORW 1."');
    await pad.shows("#status", "100,000,000,000 segments");
    assert.ok((await after(pad)).height <= 4, "from afar the comb is a line");
    const close = await after(pad, ...Array(32).fill("+"));
    const box = await pad.page.locator("canvas").boundingBox();
    assertNear(close.width, 2 * box.width);
    assert.ok(close.height > 60, "its teeth show");
    assert.ok(close.pixels < (close.width * close.height) / 10, "and are thin");
  },
  { deviceScaleFactor: 2 },
);

padTest("the slider shows the turtle, and the line that drew the segment", async (pad) => {
  await pad.run("leona", SQUARE);
  const whole = await after(pad);
  assert.equal((await pad.ink(TURTLE)).pixels, 0);
  await pad.page.fill("#position", "1");
  await pad.shows("#moment", "Segment 1 of 4 · line 3");
  assert.ok((await after(pad)).height <= 3);
  await pad.page.press("#position", "ArrowRight");
  await pad.shows("#lines .current", "FORW 10. LEFT 90.");
  await pad.shows("#numbers .current", "4");
  const turtle = await pad.ink(TURTLE);
  assertNear(turtle.left + turtle.width / 2, whole.left + whole.width);
  assertNear(turtle.top + turtle.height / 2, whole.top);
  await pad.page.press("#position", "End");
  assert.deepEqual(await after(pad), whole);
});

padTest("Play traces a segment bit by bit, and runs to the end", async (pad) => {
  await pad.run("leona", "DOWN. FORW 10.");
  const whole = await after(pad);
  await pad.page.selectOption("#speed", "0.25");
  await eventually(async () => {
    if ((await pad.page.getAttribute("#play", "aria-label")) === "Play") await pad.page.click("#play");
    const { width } = await pad.ink(BLUE);
    assert.ok(width > 0.1 * whole.width && width < 0.9 * whole.width);
  });
  await pad.page.getByRole("button", { name: "Play", exact: true }).waitFor();
  assert.deepEqual(await after(pad), whole);
  assert.ok(await pad.page.isHidden("#moment"));
});

padTest("Pause holds a huge drawing part of the way", async (pad) => {
  await pad.run("leona", "DOWN. REP 100000000000 FORW 1.");
  const whole = await after(pad);
  await pad.page.selectOption("#speed", "0.25");
  await pad.page.click("#play");
  await pad.shows("#moment", /Segment [\d,]{13,} of 100,000,000,000/);
  await pad.page.getByRole("button", { name: "Pause" }).click();
  assert.ok((await after(pad)).width < whole.width - 10);
  assert.equal(await pad.page.getAttribute("#play", "aria-label"), "Play");
});
