// Examples, Open, Save, Export, and what survives a reload.

import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";

import { ROOT, scratch } from "./pad.js";
import { openPad, padTest, SQUARE } from "./suite.js";

/**
 * @param {import("node:test").TestContext} t
 * @returns {Promise<{ pad: import("./pad.js").Pad, page: import("playwright-core").Page, path: string }>}
 */
async function editing(t) {
  const path = join(await scratch(t), "mine.turtle");
  await writeFile(path, "fd 1");
  const pad = await openPad(t, [path]);
  return { pad, page: pad.page, path };
}

test("Save writes the file", async (t) => {
  const { pad, page, path } = await editing(t);
  assert.deepEqual([await page.inputValue("#text"), await page.inputValue("#language")], ["fd 1", "turtle"]);
  await page.fill("#text", "fd 2");
  assert.ok(await page.isVisible("#unsaved"));
  await page.keyboard.press("Control+s");
  await pad.shows("#notice", "Saved mine.turtle");
  assert.equal(await readFile(path, "utf8"), "fd 2");
  assert.ok(await page.isHidden("#unsaved"));
});

test("Save asks first if the file changed on disk, even after a reload", async (t) => {
  const { pad, page, path } = await editing(t);
  await page.fill("#text", "fd 2");
  await writeFile(path, "fd 3");
  await page.reload();
  await pad.settled();
  assert.equal(await page.inputValue("#text"), "fd 2");
  await page.click("#save");
  await pad.shows("dialog", "mine.turtle has changed on disk");
  await page.keyboard.press("Escape");
  assert.equal(await readFile(path, "utf8"), "fd 3");
  await page.click("#save");
  await page.getByRole("button", { name: "Save anyway" }).click();
  await pad.shows("#notice", "Saved");
  assert.equal(await readFile(path, "utf8"), "fd 2");
});

test("an example does not replace the file unasked, and Revert brings the file back", async (t) => {
  const { pad, page, path } = await editing(t);
  await page.click("#examples-button");
  const example = page.locator("#examples button").first();
  const text = await readFile(join(ROOT, "examples", await example.innerText()), "utf8");
  await example.click();
  await pad.settled();
  assert.equal(await page.inputValue("#text"), text);
  await page.click("#save");
  await pad.shows("dialog", "Replace mine.turtle?");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.click("#revert");
  await page.locator("#unsaved").waitFor({ state: "hidden" });
  assert.deepEqual([await page.inputValue("#text"), await readFile(path, "utf8")], ["fd 1", "fd 1"]);
});

padTest("without a file, text survives a reload and Save downloads it", async (pad) => {
  await pad.run("hogo", "forward 5");
  await pad.page.reload();
  await pad.shows("#status", /^1 segment /);
  const { name, bytes } = await pad.download(() => pad.page.click("#save"));
  assert.deepEqual([name, bytes.toString()], ["untitled.hogo", "forward 5"]);
});

padTest("Open asks before it discards, tells the language, and shows the name as text", async (pad) => {
  const { page } = pad;
  await page.fill("#text", "UP.");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#open")]);
  const buffer = Buffer.from("\ufeffforward 5\r\nright 9\r\n", "utf16le");
  await chooser.setFiles({ name: "<i>a #1.txt", mimeType: "text/plain", buffer });
  await page.getByRole("button", { name: "Discard" }).click();
  await pad.shows("#name", "<i>a #1.txt");
  assert.deepEqual(
    [await page.inputValue("#text"), await page.inputValue("#language")],
    ["forward 5\nright 9\n", "hogo"],
  );
});

padTest("Export downloads each format", async (pad) => {
  await pad.run("leona", SQUARE);
  for (const [format, sign] of Object.entries({ png: "PNG", svg: "<svg", gif: "GIF89a", lbc: "untitled.leona" })) {
    await pad.page.click("#export-button");
    const { name, bytes } = await pad.download(() => pad.page.click(`#export [value=${format}]`));
    assert.equal(name, `untitled.${format}`);
    assert.ok(bytes.includes(sign), format);
  }
});
