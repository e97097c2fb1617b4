// Files that are dropped on the page.

import assert from "node:assert/strict";

import { padTest } from "./suite.js";

/**
 * @param {import("./pad.js").Pad} pad
 * @param {string} selector
 * @param {Record<string, string>} files The contents, by name.
 */
async function drop({ page }, selector, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, contents] of Object.entries(files)) transfer.items.add(new File([contents], name));
    return transfer;
  }, files);
  await page.dispatchEvent(selector, "dragover", { dataTransfer });
  assert.equal(await page.locator("body.dropping").count(), 1);
  await page.dispatchEvent(selector, "drop", { dataTransfer });
  assert.equal(await page.locator("body.dropping").count(), 0);
}

padTest("a dropped file is opened like one that is picked", async (pad) => {
  const { page } = pad;
  await drop(pad, "#canvas", { "corner.logo": "fd 10 rt 90 fd 10" });
  await pad.holds("fd 10 rt 90 fd 10");
  await pad.shows("#status", "2 segments");
  assert.deepEqual([await page.textContent("#name"), await page.inputValue("#language")], ["corner.logo", "logo"]);

  await page.fill("#text", "fd 77");
  await drop(pad, "#text", { "line.turtle": "fd 1" });
  await pad.shows("dialog", "Discard your changes?");
  await page.click("#question-no");
  assert.equal(await pad.text(), "fd 77");
});

padTest("a drop of several files, or of one that is no program, changes nothing", async (pad) => {
  const before = await pad.text();
  await drop(pad, "header", { "a.logo": "fd 1", "b.logo": "fd 2" });
  await pad.shows("#notice", "one file at a time");
  await drop(pad, "header", { "sheet.pdf": "%PDF-1.7\n" });
  await pad.shows("#notice", "is not a program's text");
  assert.equal(await pad.text(), before);
});
