// Playback, by segments and by commands.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { assertNear, BLUE, padTest, SQUARE, TURTLE } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * @param {Pad} pad
 * @returns {ReturnType<Pad["ink"]>}
 */
async function blueInk(pad) {
  await pad.settled();
  return pad.ink(BLUE);
}

padTest("the slider shows the turtle, and the line that drew the segment", async (pad) => {
  await pad.draw("leona", SQUARE);
  const whole = await blueInk(pad);
  await pad.page.fill("#position", "1");
  await pad.shows("#moment", "Segment 1 of 4 · line 3");
  assert.ok((await blueInk(pad)).height <= 3);
  await pad.page.press("#position", "ArrowRight");
  await pad.shows("#lines .current", "FORW 10. LEFT 90.");
  await pad.shows("#numbers .current", "4");
  await pad.page.click("#show-turtle");
  const turtle = await pad.ink(TURTLE);
  await pad.page.click("#show-turtle");
  assertNear(turtle.left + turtle.width / 2, whole.left + whole.width);
  assertNear(turtle.top + turtle.height / 2, whole.top);
  await pad.page.press("#position", "End");
  assert.deepEqual(await blueInk(pad), whole);
});

padTest("Play traces a segment bit by bit, and runs to the end", async (pad) => {
  await pad.draw("leona", "DOWN. FORW 10.");
  const whole = await blueInk(pad);
  await pad.page.selectOption("#speed", "0.25");
  await eventually(async () => {
    if ((await pad.page.getAttribute("#play", "aria-label")) === "Play") await pad.page.click("#play");
    const { width } = await pad.ink(BLUE);
    assert.ok(width > 0.1 * whole.width && width < 0.9 * whole.width);
  });
  await pad.page.getByRole("button", { name: "Play", exact: true }).waitFor();
  assert.deepEqual(await blueInk(pad), whole);
  assert.ok(await pad.page.isHidden("#moment"));
});

padTest("Pause holds a huge drawing part of the way", async (pad) => {
  await pad.draw("leona", "DOWN. REP 100000000000 FORW 1.");
  const whole = await blueInk(pad);
  await pad.page.selectOption("#speed", "0.25");
  await pad.page.click("#play");
  await pad.shows("#moment", /Segment [\d,]{13,} of 100,000,000,000/);
  await pad.page.getByRole("button", { name: "Pause" }).click();
  assert.ok((await blueInk(pad)).width < whole.width - 10);
  assert.equal(await pad.page.getAttribute("#play", "aria-label"), "Play");
});

padTest("Step goes one command at a time, turns and pen-up moves too, and back again", async (pad) => {
  const { page } = pad;
  await pad.run("leona", "FORW 10.\nLEFT 90. DOWN.\nFORW 5.");
  const steps = [
    ["FORW 10", 1, /x 10, y 0.*0° \(east\).*up/s],
    ["LEFT 90", 2, /x 10, y 0.*90° \(north\).*up/s],
    ["DOWN", 2, /down, #0000FF/],
    ["FORW 5", 3, /x 10, y 5/],
  ];
  for (const [index, [command, line, state]] of steps.entries()) {
    await page.click("#step-forward");
    await pad.shows("#moment", `Command ${index + 1} · line ${line}`);
    assert.match(await page.innerText("#turtle-state"), state);
    assert.ok((await page.locator("#lines .command").allInnerTexts()).join("").startsWith(command));
    assert.equal((await blueInk(pad)).pixels > 0, index === 3);
  }
  await page.click("#step-forward");
  await page.locator("#inspector").waitFor({ state: "hidden" });
  for (const number of [4, 3]) {
    await page.click("#step-back");
    await pad.shows("#moment", `Command ${number} `);
  }
});

padTest("a step shows the variables in scope, and what has been printed so far", async (pad) => {
  const { page } = pad;
  await pad.run("tkom", 'word = "a";\nfun twice(n) {\nm = 2 * n;\nprint(m);\n}\ntwice(4);\nprint(word);');
  const steps = [
    [1, ['word "a"'], ""],
    [6, ['word "a"'], ""],
    [3, ["n 4", "m 8", 'word "a"'], ""],
    [4, ["n 4", "m 8", 'word "a"'], "8\n"],
    [7, ['word "a"'], "8\na\n"],
  ];
  for (const [index, [line, variables, printed]] of steps.entries()) {
    await page.press("canvas", ".");
    await pad.shows("#moment", `Command ${index + 1} · line ${line}`);
    const shown = await page.locator("#variables div").allInnerTexts();
    assert.deepEqual(
      shown.map((variable) => variable.replace(/\s+/, " ")),
      variables,
    );
    assert.equal(await page.textContent("#output"), printed);
  }
});

padTest("Play goes as slowly as one command a second", async (pad) => {
  const { page } = pad;
  await pad.run("turtle", "tr 90\npu\nfd 10");
  await page.selectOption("#speed", "1/s");
  await page.evaluate(() => {
    const moment = document.getElementById("moment");
    globalThis.seen = new Map();
    const note = () =>
      globalThis.seen.has(moment.textContent) || globalThis.seen.set(moment.textContent, performance.now());
    new MutationObserver(note).observe(moment, { childList: true });
  });
  await page.click("#play");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  const seen = await page.evaluate(() => [...globalThis.seen].filter(([text]) => text.startsWith("Command")));
  assert.deepEqual(
    seen.map(([text]) => text),
    ["Command 1 · line 1", "Command 2 · line 2", "Command 3 · line 3"],
  );
  assert.ok(seen[2][1] - seen[0][1] > 1900);
});

padTest("stepping goes on from where the slider is", async (pad) => {
  await pad.run("hogo", "for [i 1 9 1] [\nforward :i\nright 40\n]");
  await pad.page.fill("#position", "5");
  await pad.shows("#moment", "Segment 5 of 9");
  await pad.page.click("#step-forward");
  await pad.shows("#variables", /i\s*5/);
  await pad.page.click("#step-forward");
  await pad.shows("#turtle-state", "200°");
});

padTest("a step shows the calls in progress, innermost first", async (pad) => {
  const { page } = pad;
  await pad.run("logo", "to side :n\nfd :n\nend\nto shape :size\nside :size / 2\nrt 90\nend\nshape 80");
  for (const [index, calls] of [
    [],
    ["in shape (size = 80) from line 8"],
    ["in side (n = 40) from line 5", "in shape (size = 80) from line 8"],
    ["in shape (size = 80) from line 8"],
  ].entries()) {
    await page.click("#step-forward");
    await pad.shows("#moment", `Command ${index + 1} `);
    assert.deepEqual(await page.locator("#calls li").allInnerTexts(), calls);
  }
});
