// The turtle is seen to walk after Run, and a program that waits is an animation.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { assertNear, BLACK, padTest } from "./suite.js";
import { filmTurtle, MOTION } from "./film.js";

padTest(
  "after Run the turtle walks, goes with its pen up, and makes its last turn",
  async (pad) => {
    await pad.run("logo", "fd 0");
    await pad.page.selectOption("#speed", "0.25");
    const film = await filmTurtle(pad);
    await pad.run("logo", "fd 100 rt 90 pu fd 80 pd fd 20 rt 90");
    const poses = await film();
    const phases = [
      ({ x, y, heading }) => x === 0 && y > 5 && y < 95 && heading === 0,
      ({ x, y, heading }) => x === 0 && y === 100 && heading > 2 && heading < 88,
      ({ x, y, heading }) => x > 2 && x < 78 && y === 100 && heading === 90,
      ({ x, heading }) => x === 100 && heading > 92 && heading < 178,
    ].map((phase) => poses.findIndex(phase));
    assert.ok(
      phases.every((at, index) => at > (phases[index - 1] ?? -1)),
      JSON.stringify(poses),
    );
    assert.deepEqual(poses.at(-1), { x: 100, y: 100, heading: 180 });
    assert.ok(await pad.page.isHidden("#skip"));
  },
  MOTION,
);

padTest(
  "a walk can be skipped or stopped, and an edit ends it",
  async (pad) => {
    const { page } = pad;
    await page.click("#show-turtle");
    await page.selectOption("#speed", "1/s");
    const long = "repeat 200 [fd 1]";
    await pad.start("logo", long);
    await page.click("#skip");
    await pad.settled();
    assertNear((await pad.ink(BLACK)).height, 200);

    await page.click("#run");
    await pad.shows("#moment", "Command 1 ");
    await page.click("#stop");
    await pad.settled();
    assert.ok((await pad.ink(BLACK)).height < 100);

    await page.check("#live");
    await page.locator("#skip").waitFor();
    await page.fill("#text", `${long} fd 20`);
    await page.locator("#skip").waitFor({ state: "hidden" });
    await eventually(async () => assertNear((await pad.ink(BLACK)).height, 220));
  },
  MOTION,
);

padTest(
  "an edit, a large drawing and the speed At once are not walked",
  async (pad) => {
    const { page } = pad;
    await page.selectOption("#language", "logo");
    // With no line at all, the view would not yet be aligned to the pen's width.
    await page.fill("#text", "fd 0 fd 0");
    await pad.shows("#status", /^2 segments/);
    await pad.settled();
    const film = await filmTurtle(pad);
    await page.fill("#text", "fd 100");
    await pad.shows("#status", /^1 segment/);
    await pad.run("logo", "repeat 4000 [fd 0.05]");
    await page.selectOption("#speed", "instant");
    await pad.run("logo", "fd 50");
    assert.deepEqual([...new Set((await film()).map(({ y }) => y))], [0, 100, 200, 50]);
  },
  MOTION,
);

padTest("a wish for reduced motion sets the speed, until the user does", async (pad) => {
  const { page } = pad;
  assert.equal(await page.inputValue("#speed"), "instant");
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await eventually(async () => assert.equal(await page.inputValue("#speed"), "1"));
  await page.selectOption("#speed", "0.25");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await pad.start("logo", "repeat 4 [fd 100 rt 90]");
  await page.locator("#skip").waitFor();
});

padTest(
  "a loop that waits is an animation that Stop ends, and none is played twice",
  async (pad) => {
    const { page } = pad;
    await pad.run("logo", "fd 0");
    let film = await filmTurtle(pad);
    await pad.start("logo", "forever [fd 100 rt 91 wait 10]");
    await eventually(async () => assert.ok((await film()).length > 6));
    await page.click("#stop");
    await pad.shows("#status", /^Stopped · \d{1,3} segments/);

    await pad.run("logo", "fd 0");
    film = await filmTurtle(pad);
    await pad.run("logo", "repeat 5 [fd 20 wait 20]");
    const heights = (await film()).map(({ y }) => y);
    assert.deepEqual(
      heights,
      heights.toSorted((a, b) => a - b),
    );
    assert.ok(heights.length > 2 && heights.every((y) => y % 20 === 0), String(heights));
  },
  MOTION,
);
