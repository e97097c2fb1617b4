// A slow typist: errors wait, the picture stays, the text holds still, and Tab indents.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { BLACK, padTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * Stops the page's clock, so that the typist has all the time that a slow machine takes.
 * @param {Pad} pad
 */
async function stopTime({ page }) {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
}

/**
 * Types a key every 0.6 s, and lets the page answer each.
 * @param {Pad} pad
 * @param {string} keys
 * @param {() => Promise<void>} check Made after each key.
 */
async function peck({ page }, keys, check = async () => {}) {
  for (const key of keys) {
    await page.keyboard.type(key);
    for (const milliseconds of [1, 599]) {
      await page.clock.runFor(milliseconds);
      await page.locator("body:not(.busy)").waitFor();
    }
    await check();
  }
}

/**
 * Has a program drawn, with Live on, the caret at its end and the clock stopped.
 * @param {Pad} pad
 * @param {string} language
 * @param {string} text
 */
async function begin(pad, language, text) {
  await stopTime(pad);
  await pad.page.selectOption("#language", language);
  await pad.settled();
  await pad.page.fill("#text", text);
  await peck(pad, "\n");
}

/** @param {Pad} pad */
async function assertPeace(pad) {
  const { page } = pad;
  const text = await pad.text();
  assert.equal(await page.locator(".problem, .mark, .outdated, #blank:visible").count(), 0, text);
  assert.doesNotMatch(await page.innerText("#status"), /error/, text);
  assert.ok((await pad.ink(BLACK)).pixels > 20, text);
}

const LINE = "setpensize 5 fd 100";

/** A program that draws, and a line to add to it. */
const LESSONS = {
  logo: [LINE, "repeat 4 [forward 100 right 90]"],
  hogo: ["setwidth 5, forward 100", "right 90, back 50"],
  turtle: ["pw 5 fd 100", "rp (3) { tr 9 }"],
  tkom: ["t = Turtle(); t.forward(100);", "t.rotate(9 / 0.5);"],
};

for (const [language, [text, line]] of Object.entries(LESSONS)) {
  padTest(`no key of a correct line of ${language} brings an error or takes the picture`, async (pad) => {
    await begin(pad, language, text);
    await peck(pad, `${line}\n`, () => assertPeace(pad));
    assert.equal(await pad.text(), `${text}\n${line}\n`);
  });
}

padTest("a half-typed line that fails before the drawing, or erases it, leaves the picture", async (pad) => {
  await begin(pad, "logo", `\n${LINE}`);
  await peck(pad, "cs", () => assertPeace(pad));
  await peck(pad, " fd 50");
  await pad.page.keyboard.press("Control+Home");
  await peck(pad, "rt 9 / 0.1", () => assertPeace(pad));
});

padTest("a definition may be typed over several lines in peace", async (pad) => {
  await begin(pad, "logo", LINE);
  await peck(pad, "to a\nfd 1\nend", () => assertPeace(pad));
});

/** @type {Record<string, (pad: Pad) => Promise<unknown>>} */
const ENDINGS = {
  "Enter is pressed": (pad) => peck(pad, "\n"),
  "the caret goes to another line": ({ page }) => page.keyboard.press("ArrowUp"),
  "Run is pressed": ({ page }) => page.keyboard.press("Control+Enter"),
  "the editor is left": ({ page }) => page.focus("#language"),
  "no key comes for five seconds": ({ page }) => page.clock.runFor(5000),
};

for (const [ending, act] of Object.entries(ENDINGS)) {
  padTest(`an error that has waited shows when ${ending}`, async (pad) => {
    await begin(pad, "logo", LINE);
    await peck(pad, "fx 1", () => assertPeace(pad));
    await act(pad);
    await pad.shows(".problem.error", "on line 2");
    await pad.shows("#status", "error");
  });
}

padTest("an error can be read while it is mended, and goes as soon as it is", async (pad) => {
  const { page } = pad;
  await begin(pad, "turtle", "pw 5 fd 100\nfd size");
  await pad.shows(".problem", "size");
  await page.keyboard.press("Control+Home");
  await peck(pad, " ");
  assert.equal(await page.locator(".problem").count(), 1);
  await peck(pad, "size=5 ");
  await assertPeace(pad);
});

padTest("a quick program is run at every key, and a slow one after a pause", async (pad) => {
  const { page } = pad;
  await begin(pad, "turtle", "fd 1");
  await page.keyboard.insertText("fd 2");
  await page.clock.runFor(1);
  await pad.shows("#status", /^2 segments/);
  await pad.settled();

  await page.clock.resume();
  await page.selectOption("#language", "tkom");
  await page.fill("#text", "Turtle().forward(9);\nwhile (true) { }");
  await pad.shows("#status", /^Running… .* [\d.]+ s$/);
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 2000));
  await page.fill("#text", "print(777);");
  await page.clock.runFor(300);
  await pad.shows("#lines .number", "777");
  assert.doesNotMatch(await page.textContent("#bytecode"), /777/);
  await page.clock.runFor(100);
  await eventually(async () => assert.match(await page.textContent("#bytecode"), /777/));
  // Ending a worker's endless run takes a timer too.
  await page.clock.resume();
  await pad.shows("#output", "777");
});

padTest("Tab indents, and leaves the editor only after Esc, as the page says", async (pad) => {
  const { page } = pad;
  const { keyboard } = page;
  await page.selectOption("#language", "logo");
  await page.fill("#text", "to sq\nend");
  await keyboard.press("Home");
  await keyboard.press("Tab");
  await keyboard.type("fd 100\n");
  assert.equal(await pad.text(), "to sq\n  fd 100\n  end");
  await keyboard.press("Shift+Tab");
  await keyboard.press("Control+a");
  await keyboard.press("Tab");
  assert.equal(await pad.text(), "  to sq\n    fd 100\n  end");
  assert.match(await page.locator("#way-out:visible").innerText(), /Esc.*Tab leaves/);

  for (const key of ["Tab", "Shift+Tab"]) {
    await page.focus("#text");
    await keyboard.press("Escape");
    await keyboard.press(key);
    await eventually(async () => assert.notEqual(await page.evaluate(() => document.activeElement?.id), "text"));
  }
  assert.equal(await pad.text(), "  to sq\n    fd 100\n  end");
});
