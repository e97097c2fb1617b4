// Examples, Open, Save, Revert, Export, and changes on disk.

import assert from "node:assert/strict";
import { readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { eventually, ROOT } from "./pad.js";
import { fileTest, padTest, SQUARE } from "./suite.js";

fileTest("Save writes the file", async (pad, path) => {
  const { page } = pad;
  assert.deepEqual([await page.inputValue("#text"), await page.inputValue("#language")], ["fd 1", "turtle"]);
  await page.fill("#text", "fd 2");
  assert.ok(await page.isVisible("#unsaved"));
  await page.keyboard.press("Control+s");
  await pad.shows("#notice", "Saved mine.turtle");
  assert.equal(await readFile(path, "utf8"), "fd 2");
  assert.ok(await page.isHidden("#unsaved"));
});

fileTest("Save asks first if the file changed on disk, even after a reload", async (pad, path) => {
  const { page } = pad;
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

fileTest("a change on disk is loaded if the text is unmodified, and else announced", async (pad, path) => {
  const { page } = pad;
  await writeFile(path, "fd 2 fd 2");
  await pad.holds("fd 2 fd 2");
  await pad.shows("#status", "2 segments");
  assert.ok(await page.isHidden("#unsaved"));

  await page.fill("#text", "fd 3");
  await writeFile(path, "fd 4");
  await pad.shows("#conflict", "mine.turtle has changed on disk");
  assert.equal(await pad.text(), "fd 3");
  await page.getByRole("button", { name: "Load from disk" }).click();
  await page.click("#question-yes");
  await pad.holds("fd 4");
  assert.ok(await page.isHidden("#conflict"));

  await rm(path);
  await pad.shows("#conflict", "no longer on disk");
  assert.equal(await pad.text(), "fd 4");
  assert.ok(await page.isVisible("#unsaved"));
});

fileTest("an example does not replace the file unasked, and Revert brings the file back", async (pad, path) => {
  const { page } = pad;
  await pad.openExample("dragon.turtle");
  await pad.holds(await readFile(join(ROOT, "examples/dragon.turtle"), "utf8"));
  await page.click("#save");
  await pad.shows("dialog", "Replace mine.turtle?");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.click("#revert");
  await pad.holds("fd 1");
  assert.equal(await readFile(path, "utf8"), "fd 1");
});

fileTest("Undo brings back the text and the language from before Revert or an example", async (pad) => {
  const { page } = pad;
  await page.fill("#text", "fd 22");
  await page.click("#revert");
  await page.click("#question-yes");
  await pad.holds("fd 1");
  await page.keyboard.press("Control+z");
  await pad.holds("fd 22");

  await pad.openExample("square.p505");
  await page.click("#question-yes");
  await pad.shows("#status", "4 segments");
  await page.click("#undo");
  assert.deepEqual([await pad.text(), await page.inputValue("#language")], ["fd 22", "turtle"]);
  await pad.shows("#status", "1 segment");
  await page.click("#save");
  await pad.shows("#notice", "Saved");
  await page.click("#redo");
  assert.equal(await page.inputValue("#language"), "p505");
});

fileTest("saving one language in a file that is named for another gets a warning", async (pad, path) => {
  await writeFile(path, "");
  await pad.holds("");
  await pad.openExample("lace.p505");
  await pad.page.click("#save");
  await pad.shows("dialog", "The text is P505, but a file called mine.turtle is read as Turtle");
  await pad.page.keyboard.press("Escape");
  assert.equal(await readFile(path, "utf8"), "");
});

padTest("an untouched example gives way to one in the new language, and a changed one stays", async (pad) => {
  const { page } = pad;
  for (const [example, language, name] of [
    ["lace.p505", "hogo", "untitled.hogo"],
    ["square.hogo", "tkom", "square.tkom"],
  ]) {
    await pad.openExample(example);
    await pad.shows("#name", example);
    await page.selectOption("#language", language);
    await pad.settled();
    assert.equal(await page.innerText("#name"), name);
    assert.equal(await page.locator(".problem").count(), 0);
  }
  await page.fill("#text", "fd 5");
  await page.selectOption("#language", "turtle");
  assert.deepEqual([await pad.text(), await page.innerText("#name")], ["fd 5", "square.turtle"]);
});

padTest("the examples have thumbnails, and start with the present language's first steps", async ({ page }) => {
  await page.selectOption("#language", "hogo");
  await page.click("#examples-button");
  const titles = await page.locator("#examples .tile").allInnerTexts();
  assert.deepEqual(titles.slice(0, 4), ["A line", "A square", "A loop", "A procedure"]);
  assert.equal(await page.locator("#examples h2").first().innerText(), "Hogo");
  assert.equal(titles.filter((title) => title === "A line").length, await page.locator("#language option").count());
  const thumbnail = page.locator("#examples img").first();
  await eventually(async () => assert.equal(await thumbnail.evaluate((image) => image.naturalWidth), 240));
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
  for (const [format, sign] of Object.entries({
    png: "PNG",
    svg: "<svg",
    gif: "GIF89a",
    pdf: "%PDF",
    lbc: "untitled.leona",
  })) {
    await pad.page.click("#export-button");
    const { name, bytes } = await pad.download(() => pad.page.click(`#export [value=${format}]`));
    assert.equal(name, `untitled.${format}`);
    assert.ok(bytes.includes(sign), format);
  }
});

padTest("Export takes a size, of which one side may follow from the other", async (pad) => {
  const { page } = pad;
  const box = await page.locator("canvas").boundingBox();
  for (const [width, height, expected] of [
    ["300", "200", [300, 200]],
    ["2000", "", [2000, Math.round((2000 * Math.round(box.height)) / Math.round(box.width))]],
  ]) {
    await page.click("#export-button");
    await page.fill("#export-width", width);
    await page.fill("#export-height", height);
    const { bytes } = await pad.download(() => page.click("#export [value=png]"));
    assert.deepEqual([bytes.readUInt32BE(16), bytes.readUInt32BE(20)], expected);
  }
  await page.click("#export-button");
  await page.fill("#export-width", "100000");
  await page.click("#export [value=png]");
  await pad.shows("#notice", "at most 8,192 pixels");
});

padTest("a plot takes a page and a unit, and tells its length of ink", async (pad) => {
  const { page } = pad;
  await pad.run("leona", SQUARE);
  await page.click("#export-button");
  await page.fill("#export-page", "a5-landscape");
  await page.fill("#export-unit", "2mm");
  const { name, bytes } = await pad.download(() => page.click("#export [value=plot]"));
  assert.equal(name, "untitled-plot.svg");
  assert.match(bytes.toString(), /width="210mm" height="148mm"/);
  await pad.shows("#notice", "80 mm");
  await page.click("#export-button");
  await page.fill("#export-page", "huge");
  await page.click("#export [value=pdf]");
  await pad.shows("#notice", "untitled.pdf was not made: for the page");
});
