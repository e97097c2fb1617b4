// The command line.

import assert from "node:assert/strict";

import axe from "axe-core";

import { filmTurtle, MOTION } from "./film.js";
import { eventually } from "./pad.js";
import { assertNear, BLACK, padTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * @param {Pad} pad
 * @returns {Promise<string[]>} The lines that are kept, each after its number.
 */
function kept({ page }) {
  return page.locator("#command-lines li").allTextContents();
}

/**
 * @param {Pad} pad
 * @param {string} line
 */
async function enter({ page }, line) {
  await page.getByLabel("Command", { exact: true }).fill(line);
  await page.keyboard.press("Enter");
}

/**
 * Enters lines that work, and waits for their drawing.
 * @param {Pad} pad
 * @param {...string} lines
 */
async function command(pad, ...lines) {
  const before = await pad.page.locator("#command-lines li:not(.aside)").count();
  for (const line of lines) await enter(pad, line);
  await pad.page
    .locator("#command-lines li:not(.aside)")
    .nth(before + lines.length - 1)
    .waitFor();
  await pad.settled();
}

/**
 * @param {Pad} pad
 * @param {string} line
 * @param {RegExp} reason
 */
async function assertRefused(pad, line, reason) {
  const before = await kept(pad);
  await enter(pad, line);
  await pad.shows("#command-message.error", reason);
  await pad.settled();
  assert.deepEqual([await kept(pad), await pad.page.inputValue("#command")], [before, line]);
}

/**
 * @param {Pad} pad
 * @param {number} width
 * @param {number} height
 */
async function assertSize(pad, width, height) {
  await eventually(async () => {
    const ink = await pad.ink(BLACK);
    assertNear(ink.width, width);
    assertNear(ink.height, height);
  });
}

const LESSONS = {
  leona: ["size = 30. DOWN. FORW size.", "LEFT 90.", "FORW size * 2."],
  turtle: ["size = 30\ndp side (n) { fd n }\nside (size) # up", "dp two () { side (size * 2) }", "tr 90 two ()"],
  hogo: ['make "size 30\nto side :n [forward :n] end\nside :size', "right 90", "side multiply :size 2"],
  tkom: ["t = Turtle();\nfun side(n) { t.forward(n); }\nside(30);", "t.left(); size = 60", "side(size);"],
  logo: ['make "size 30\nto side :n\nfd :n\nend\nside :size', "to two\nside 2 * :size\nend", "rt 90 two"],
};

padTest("in each language with statements, a line goes on from the program, and is exported with it", async (pad) => {
  const { page } = pad;
  for (const [language, [program, ...lines]] of Object.entries(LESSONS)) {
    await page.selectOption("#language", language);
    await pad.run(language, program);
    await command(pad, ...lines);
    await pad.shows("#status", "2 segments");
    assert.equal(await pad.text(), program);
    await page.click("#step-back");
    await pad.shows("#turtle-state", { leona: "x 30, y 60", tkom: "x 30, y −60" }[language] ?? "x 60, y 30");
  }
  await page.click("#export-button");
  const { bytes } = await pad.download(() => page.click("#export [value=lbc]"));
  assert.ok(bytes.includes("two"));
  await page.selectOption("#language", "p505");
  assert.ok(await page.isHidden("#command"));
});

padTest("a faulty line changes nothing, and is told why", async (pad) => {
  await pad.page.click("#show-turtle");
  await pad.run("logo", 'to half :n\noutput 1 / :n\nend\nfd 40 print "start');
  await command(pad, 'make "a 20 rt 90 fd :a');
  await assertRefused(pad, "repeat 4 [fd 10", /Expected \]/);
  await assertRefused(pad, 'fd 100 make "a 5 print "oops fx 1', /fx/);
  await assertRefused(pad, "fd 100 fd half 0", /line 2/);
  await assertRefused(pad, "* 5", /cannot start with/);
  await assertRefused(pad, "fd 100 stop", /leaves the program/);
  await assertRefused(pad, "bye", /leaves the program/);
  await assertSize(pad, 20, 40);
  assert.equal(await pad.page.textContent("#output"), "start\n");
  assert.equal(await pad.page.locator(".problem").count(), 0);

  await enter(pad, "forever [fd 1 wait 6]");
  await eventually(async () => assert.ok((await pad.ink(BLACK)).width > 25));
  await pad.page.keyboard.press("Escape");
  await pad.shows("#command-message", "stopped");
  await command(pad, "fd :a");
  await assertSize(pad, 40, 40);
  assert.equal(await pad.page.textContent("#command-message"), "");
});

padTest("no line is taken after a program that does not reach its end", async (pad) => {
  await pad.run("turtle", "fd (");
  await assertRefused(pad, "fd 1", /has an error/);
  await pad.run("turtle", "fd 1 / 0");
  await assertRefused(pad, "fd 2", /has an error/);
  await pad.run("turtle", "fd 1\nrt");
  await assertRefused(pad, "fd 3", /line 2 leaves/);
  await pad.start("logo", "forever [fd 1 wait 6]");
  await pad.shows("#status", /Running… \d/);
  await enter(pad, "fd 4");
  await pad.shows("#command-message", "waits for the run");
  await pad.page.click("#stop");
  await pad.shows("#command-message", "was stopped");
  // Live is off, and this text has not been run.
  await pad.page.fill("#text", "fd 1 fd 1");
  await command(pad, "fd 5");
  await pad.shows("#status", "3 segments");
});

padTest("a first line in another language gets a button that switches to it", async (pad) => {
  await assertRefused(pad, "repeat 4 [fd 100 rt 90]", /repeat/);
  await pad.page.getByRole("button", { name: "Switch to Logo" }).click();
  await pad.page.keyboard.press("Enter");
  await pad.shows("#command-lines", "repeat 4");
});

padTest("a main that ran by itself still does", async (pad) => {
  await pad.run("tkom", 'fun main() { print("main"); }');
  await command(pad, 'print("line");');
  assert.equal(await pad.page.textContent("#output"), "main\nline\n");
  await pad.page.click("#command-move");
  await pad.holds('fun main() { print("main"); }\nmain();\nprint("line");\n');
});

padTest("prints, questions and random numbers come once", async (pad) => {
  const { page } = pad;
  /** @param {string} text */
  const answer = async (text) => {
    await page.fill("#answer", text);
    await page.press("#answer", "Enter");
  };
  await pad.start("logo", "print random 1000000 print readword");
  await answer("a");
  await pad.settled();
  const start = await page.textContent("#output");
  await enter(pad, "print readword fx");
  await answer("lost");
  await pad.shows("#command-message", "fx");
  await enter(pad, 'print word readword "!');
  await answer("b");
  await eventually(async () => assert.equal(await page.evaluate(() => document.activeElement.id), "command"));
  await enter(pad, "ignore readword");
  await page.click("#end-input");
  await page.locator("#command-lines li").nth(1).waitFor();
  await command(pad, "print 7");
  assert.equal(await page.textContent("#output"), `${start}b\nb!\n\n7\n`);
});

padTest(
  "only the new line is walked, and only its waits take time",
  async (pad) => {
    const { page } = pad;
    await page.selectOption("#language", "logo");
    await page.fill("#text", "fd 50 wait 1000000");
    await pad.shows("#status", /^1 segment/);
    await command(pad, "rt 90");
    await page.selectOption("#speed", "0.25");
    const film = await filmTurtle(pad);
    await command(pad, "fd 100");
    const poses = await film();
    assert.ok(poses.every(({ y, heading }) => y === 0 && heading === 90) && poses.some(({ x }) => x > 0 && x < 100));
    await enter(pad, "wait 1000000");
    await pad.shows("#status", /^Running… 2 segments/);
  },
  MOTION,
);

padTest("the arrows recall, names are completed, and a procedure takes several lines", async (pad) => {
  const { page } = pad;
  await pad.run("logo", "to staircase\nfd 10\nend");
  await page.focus("#command");
  await page.keyboard.type("to zigzag\n");
  await pad.shows("#command-message", "finish with end");
  await page.keyboard.type("stairc");
  await pad.shows("#completions", "staircase");
  await page.keyboard.press("Tab");
  await page.keyboard.type("\nend\nrt 90\nzigz");
  await page.locator("#command-lines li").nth(1).waitFor();
  await page.keyboard.press("Control+Space");
  await pad.shows("#completions", "zigzag");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  await pad.shows("#status", /^1 segment/);
  await page.locator("#command-lines li").nth(2).waitFor();
  assert.deepEqual(await kept(pad), ["4 to zigzag staircase end", "7 rt 90", "8 zigzag"]);
  await page.keyboard.type("1");
  const first = "to zigzag\nstaircase\nend";
  for (const [key, text] of [
    ["Up", "zigzag"],
    ["Up", "rt 90"],
    ["Up", first],
    ["Up", first],
    ["Down", "rt 90"],
    ["Down", "zigzag"],
    ["Down", "1"],
  ]) {
    await page.keyboard.press(`Arrow${key}`);
    assert.equal(await page.inputValue("#command"), text);
  }
});

padTest("lines are undone, clicked, and moved into the program", async (pad) => {
  const { page } = pad;
  await page.click("#show-turtle");
  await pad.run("logo", "fd 40 ; up");
  await command(pad, "rt 90 fd 60", "fd 30");
  await page.click("#command-undo");
  await assertSize(pad, 60, 40);
  const { left, top } = await pad.ink(BLACK);
  await page.click("canvas", { position: { x: left + 40, y: top } });
  await pad.shows("#command-lines .current", "fd 60");
  await page.click("#command-move");
  await pad.holds("fd 40 ; up\nrt 90 fd 60\n");
  await pad.settled();
  await assertSize(pad, 60, 40);
  assert.deepEqual(await kept(pad), []);
  await page.click("#undo");
  await pad.holds("fd 40 ; up");
});

padTest("lines follow an edit, and are never lost silently", async (pad) => {
  const { page } = pad;
  await page.click("#show-turtle");
  await pad.run("logo", "to side\nfd 20\nend");
  await command(pad, "fd 30 rt 90", "side", "fd 5");
  await pad.run("logo", "to side\nfd 70\nend");
  await assertSize(pad, 75, 30);
  assert.equal(await page.locator(".problem").count(), 0);

  await pad.run("logo", "to edge\nfd 70\nend");
  await pad.shows("#command-message", /Line 5 is left out.*side/);
  assert.deepEqual(await page.locator("#command-lines .idle").allTextContents(), ["5 side", "6 fd 5"]);
  await assertSize(pad, 1, 30);
  await assertRefused(pad, "fd 1", /Line 5 no longer works/);
  await pad.run("logo", "fd");
  await pad.shows(".problem", /line 1/);
  await pad.run("logo", "to side\nfd 10\nend");
  await assertSize(pad, 15, 30);

  await page.click("#command-clear");
  await pad.shows("#status", /^0 segments/);
  await page.click("#command-restore");
  await assertSize(pad, 15, 30);
  await page.selectOption("#language", "hogo");
  await pad.shows("#command-lines", "3 lines are set aside");
  await page.reload();
  await page.click("#command-restore");
  assert.equal((await kept(pad)).length, 3);
});

padTest(
  "on a phone the command line's targets are 44 px, its message leaves the drawing in sight, and axe-core is content",
  async (pad) => {
    const { page } = pad;
    await pad.run("logo", "fd 10");
    await page.fill("#command", "fd 20");
    await page.tap("#command-enter");
    await pad.shows("#command-lines", "fd 20");
    for (const control of await page.locator("#command-line :is(button, textarea):visible").all()) {
      const { x, width, height } = await control.boundingBox();
      assert.ok(Math.min(width, height) >= 44 && x + width <= 360, await control.getAttribute("id"));
    }
    await assertRefused(pad, "fx 1", /fx/);
    const [message, canvas] = await Promise.all(
      ["#command-message", "canvas"].map((it) => page.locator(it).boundingBox()),
    );
    assert.ok(message.height < canvas.height / 3);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => globalThis.axe.run("#command-line"));
    assert.deepEqual(violations, []);
  },
  { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true },
);
