// Exercises: making one, practising, and those that come with the pad.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import axe from "axe-core";

import { COURSE } from "../../src/pad/page/exercise/course.js";
import { EXERCISE } from "./links-v1.js";
import { enter, fieldsOf, follow, fragmentOf, offeredLink, share } from "./links.js";
import { eventually } from "./pad.js";
import { programCalled } from "./programs.js";
import { assertNear, BLACK, padTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/** Black, as faint as a target is. */
const FAINT = [191, 191, 191];
const MISSING = [0x00, 0x50, 0xd0];
const EXTRA = [0xf0, 0x70, 0x00];

/**
 * @param {Pad} pad
 * @param {string} [text] To put in the editor first.
 * @returns {Promise<{ verdict: string, why: string }>}
 */
async function check({ page }, text) {
  if (text !== undefined) await page.fill("#text", text);
  await page.click("#check");
  const verdict = await page.locator("#verdict:not(.aged):visible").getAttribute("data-verdict");
  return { verdict, why: await page.textContent("#verdict-text span") };
}

/**
 * Where a canvas has blocks of two by two pixels of a colour. The grid, its numbers and a line's edges have none.
 * @param {Pad} pad
 * @param {string} selector
 * @param {number[]} rgb
 */
function patches({ page }, selector, rgb) {
  return page.locator(selector).evaluate((canvas, rgb) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const has = (pixel) => rgb.every((channel, index) => Math.abs(data[4 * pixel + index] - channel) <= 3);
    const found = [];
    for (let at = 0; at < width * height; at++) if ([at, at + 1, at + width, at + width + 1].every(has)) found.push(at);
    const columns = found.map((at) => at % width).sort((a, b) => a - b);
    const [left, top] = [columns[0], Math.floor(found[0] / width)];
    return { count: found.length, left, top, width: columns.at(-1) - left, height: found.at(-1) / width - top };
  }, rgb);
}

/**
 * @param {Pad} pad
 * @param {string} png In base 64.
 * @returns {Promise<boolean>} Whether the overlay has the same pixels.
 */
function overlayIs({ page }, png) {
  return page.locator("#overlay canvas").evaluate(async (canvas, png) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (letter) => letter.charCodeAt(0))]));
    const other = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    other.getContext("2d").drawImage(image, 0, 0);
    return canvas.toDataURL() === other.toDataURL();
  }, png);
}

/** @param {Pad} pad */
function target(pad) {
  return eventually(async () => {
    await pad.settled();
    const found = await patches(pad, "#canvas", FAINT);
    assert.ok(found.count > 50, "there is no target");
    return found;
  });
}

/**
 * @param {Pad} pad
 * @param {Record<string, string>} fields By their labels.
 * @param {string[]} ignored
 */
async function make({ page }, fields, ignored = []) {
  await page.click("#exercises-button");
  await page.getByRole("button", { name: "Make your own" }).click();
  const form = page.locator("#maker");
  for (const [label, text] of Object.entries(fields)) await form.getByLabel(label).fill(text);
  for (const label of ignored) await form.getByLabel(label).check();
  await page.click("#maker-submit");
}

padTest("each exercise of the course is wrong as it starts, right with its model, and leads on", async (pad) => {
  const { page } = pad;
  assert.equal(COURSE.length, 10);
  await page.click("#exercises-button");
  await page.getByRole("button", { name: "1. A line" }).click();
  for (const lesson of COURSE) {
    await pad.shows("#exercise-title", lesson.title);
    await pad.holds(lesson.start);
    assert.equal((await check(pad)).verdict, "wrong", lesson.title);
    assert.equal((await check(pad, lesson.answer)).verdict, "right", lesson.title);
    if (lesson !== COURSE.at(-1)) await page.click("#exercise-next");
  }
  assert.ok(await page.isHidden("#exercise-next"));
});

padTest("a teacher's link has the task and the options, and Check agrees with leonagrade", async (pad, user) => {
  const model = '; secret\nmake "side readword\nrepeat 3 [fd :side + random 50 rt 100]';
  await pad.run("logo", "");
  await pad.page.fill("#text", model);
  const fields = { Title: "<b>Zig</b>", Task: "Use `random`.", Starting: "fd 5", Tolerance: "3%", Seed: "42" };
  await make(pad, { ...fields, Input: "70" }, ["Rotation", "Colour"]);
  const fragment = (await offeredLink(pad)).split("#").at(-1);
  const { text, exercise } = fieldsOf(fragment);
  assert.equal(text, "fd 5");
  assert.ok(!Buffer.from(exercise.model, "hex").includes("secret"));
  assert.equal(await pad.text(), model);

  const pupil = await follow(pad, fragment);
  await pupil.holds("fd 5");
  assert.equal(await pupil.page.textContent("#exercise-title"), "<b>Zig</b>");
  assert.equal(await pupil.page.textContent("#task code"), "random");
  assert.ok((await pupil.page.inputValue("#seed")) === "42" && (await pupil.page.isDisabled("#roll")));

  const path = (name) => join(user.folder, name);
  await writeFile(path("model.logo"), model);
  await writeFile(path("input"), "70");
  const flags = ["--tolerance", "3%", "--ignore", "rotation,color", "--seed", "42", "--input", path("input")];
  for (const [verdict, answer] of [
    ["right", `setpc "red rt 30\n${model.replace("random 50", "1 + random 50")}`],
    ["wrong", `${model}\nfd 60`],
    ["wrong", model.replace("3", "2")],
    ["empty", "pu fd 5"],
    ["compile-error", "repeat 3 [fd 5"],
    ["run-error", "fd 5\nfd first []"],
  ]) {
    await writeFile(path("exercise.logo"), answer);
    const args = [path("model.logo"), path("exercise.logo"), ...flags, "--json", "-", "--html", path("sheet.html")];
    const [graded] = JSON.parse(spawnSync(programCalled("leonagrade"), args).stdout);
    const found = await check(pupil, answer);
    assert.deepEqual([found.verdict, graded.verdict], [verdict, verdict], answer);
    assert.equal(found.why.toLowerCase(), graded.why.replaceAll("`", "").toLowerCase());
    if (verdict !== "wrong") continue;
    const [, png] = [...(await readFile(path("sheet.html"), "utf8")).matchAll(/base64,([^"]+)/g)].at(-1);
    assert.ok(await overlayIs(pupil, png), answer);
  }
});

padTest("the overlay marks missing and extra ink, and gives way to an edit", async (pad) => {
  await enter(pad, EXERCISE);
  await pad.holds("fd 120");
  const marks = () =>
    Promise.all([MISSING, EXTRA].map(async (rgb) => (await patches(pad, "#overlay canvas", rgb)).count));
  await check(pad);
  assert.deepEqual((await marks()).map(Boolean), [true, false]);
  await check(pad, "repeat 3 [fd 120 rt 120] rt 30 fd 50");
  assert.deepEqual((await marks()).map(Boolean), [false, true]);
  await pad.page.fill("#text", "fd 1");
  assert.ok((await pad.page.isHidden("#overlay")) && (await pad.page.isVisible("#verdict-text")));
  assert.equal((await check(pad, 'pu fd 9 pd setpc "blue repeat 3 [fd 120 rt 120]')).verdict, "right");
});

padTest("the target lies under the drawing, follows the view, outlives a reload, and can be left", async (pad) => {
  const { page } = pad;
  await page.click("#show-turtle");
  await enter(pad, EXERCISE);
  await pad.holds("fd 120");
  const first = await target(pad);
  const line = await pad.ink(BLACK);
  assertNear(first.left, line.left);
  assertNear(first.height, line.height);
  await page.click("#zoom-in");
  await page.press("#canvas", "ArrowUp");
  await eventually(async () => {
    const [moved, line] = [await target(pad), await pad.ink(BLACK)];
    assert.ok(moved.height > 1.2 * first.height);
    for (const side of ["left", "top", "height"]) assertNear(moved[side], line[side]);
  });

  await page.fill("#text", "fd 7");
  assert.deepEqual(fieldsOf(await share(pad)).exercise, fieldsOf(EXERCISE).exercise);
  await page.fill("#text", "fd 8");
  await page.reload();
  await pad.shows("#task", "Draw a triangle");
  assertNear((await target(pad)).width, first.width);
  await page.click("#leave");
  await eventually(async () => assert.equal((await patches(pad, "#canvas", FAINT)).count, 0));
  await page.reload();
  await pad.settled();
  assert.deepEqual([await page.isHidden("#exercise"), await pad.text()], [true, "fd 8"]);
});

padTest("the view holds a large target that is far away, even if the starting text does not compile", async (pad) => {
  await pad.run("logo", "pu setxy 9000 9000 pd repeat 4 [fd 5000 rt 90]");
  await make(pad, { Task: "Mend it.", Starting: "repeat 4 [" });
  const pupil = await follow(pad, (await offeredLink(pad)).split("#").at(-1));
  await pupil.shows("#problems", "SyntaxError");
  for (const text of [null, "fd 1"]) {
    if (text) await pupil.run("logo", text);
    await eventually(async () => {
      const { width, height } = await target(pupil);
      assert.ok(width > 100);
      assertNear(width, height);
    });
  }
});

padTest("no exercise is made of a model that fails or shows nothing, or with a wrong option", async (pad) => {
  await pad.run("logo", "");
  for (const [model, fields, message] of [
    ["fd 5\nrepeat [", {}, "The model fails on line 2"],
    ["fd first []", {}, "The model fails on line 1"],
    ["pu fd 5", {}, "nothing to compare"],
    ["fd 5", { Seed: "x" }, "A seed is a whole number"],
    ["fd 5", { Tolerance: "some" }, /tolerance/i],
  ]) {
    await pad.page.fill("#text", model);
    await make(pad, { Task: "Draw.", ...fields });
    await pad.shows("#maker-status", message);
    await pad.page.click("#maker-cancel");
  }
});

padTest("a model from a link is verified, and its options are checked", async (pad) => {
  const fields = fieldsOf(EXERCISE);
  const { model } = fields.exercise;
  for (const [changes, message] of [
    [{ model: model.slice(0, -8) }, /bytecode/],
    [{ model: `${model}z` }, /hexadecimal/],
    [{ ignore: "everything" }, /everything/],
    [{ tolerance: "-1" }, /tolerance/],
  ]) {
    await enter(pad, fragmentOf({ ...fields, exercise: { ...fields.exercise, ...changes } }));
    await pad.shows("#model", message);
    await pad.page.click("#leave");
    assert.ok(await pad.page.isHidden("#model"));
  }
});

padTest("Stop ends the check of an endless program", async (pad) => {
  const { page } = pad;
  await enter(pad, EXERCISE);
  await pad.holds("fd 120");
  await page.uncheck("#live");
  await page.fill("#text", 'make "n 0 forever [make "n :n + 1]');
  await page.click("#check");
  await page.click("#stop");
  await pad.settled();
  assert.ok(await page.isHidden("#verdict"));
  assert.equal((await check(pad, "repeat 3 [fd 120 rt 120]")).verdict, "right");
});

for (const colorScheme of ["light", "dark"]) {
  padTest(
    `on a ${colorScheme} phone, the controls of links and exercises are in reach, large and accessible`,
    async (pad) => {
      const { page } = pad;
      await page.evaluate(axe.source);
      /** @param {string} part */
      const inspect = async (part) => {
        const { violations } = await page.evaluate((part) => globalThis.axe.run(part), part);
        assert.deepEqual(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          [],
        );
        const controls = await page
          .locator(`${part} :is(button, textarea, [type=text], :has(> [type=checkbox])):visible`)
          .all();
        assert.ok(controls.length > 0, part);
        for (const control of controls) {
          const { x, width, height } = await control.boundingBox();
          assert.ok(x >= 0 && x + width <= 360 && Math.min(width, height) >= 44, `${control}: ${width} by ${height}`);
        }
      };
      await pad.run("logo", "fd random 9");
      await inspect("#seed-controls");
      await enter(pad, EXERCISE);
      await pad.holds("fd 120");
      await check(pad);
      await inspect("#exercise");
      await inspect("#verdict");
      for (const menu of ["#exercises", "#share"]) {
        await page.keyboard.press("Escape");
        await page.click(`${menu}-button`);
        await inspect(menu);
      }
      await page.click("#share-exercise");
      await inspect("#maker");
    },
    { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true, colorScheme },
  );
}
