// Finding out how to say something: the reference, and the offer of another language.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { padTest } from "./suite.js";

const TEAL = [0, 128, 128];

padTest("every language's reference starts with its first words, and has headings and examples", async (pad) => {
  const { page } = pad;
  await page.click("#reference-title");
  for (const language of ["leona", "turtle", "p505", "hogo", "tkom", "logo"]) {
    await page.selectOption("#language", language);
    const headings = await page.locator("#card h2").allInnerTexts();
    assert.ok(headings[0] === "First words" && headings.length > 1, language);
    assert.equal(await page.locator("#card button").count(), await page.locator("#card dt").count());
  }
  const firstWords = await page.locator("#card dl").first().locator("dt").allInnerTexts();
  assert.deepEqual([firstWords.length, firstWords[0]], [12, "forward distance or fd"]);
});

padTest("the search finds a word by its short name, its start or what it does", async (pad) => {
  const { page } = pad;
  await page.selectOption("#language", "logo");
  await page.click("#reference-title");
  const searches = { RT: "right", se: "sentence", butl: "butlast", "square root": "sqrt", "pen colour": "setpencolor" };
  for (const [wanted, name] of Object.entries(searches)) {
    await page.fill("#search", wanted);
    assert.equal((await page.locator("#card dt").first().innerText()).split(" ")[0], name);
  }
  await page.fill("#search", "<b>dance");
  assert.equal(await page.innerText("#card"), "Nothing in Logo matches “<b>dance”.");
});

padTest("an example is tried on the canvas, and the text stays as it is", async (pad) => {
  const { page } = pad;
  const text = "repeat 3 [fd 100 rt 120]";
  await pad.run("logo", text);
  await page.click("#reference-title");
  await page.getByRole("button", { name: "Try setpencolor", exact: true }).click();
  await pad.shows("#status", /^1 segment /);
  await page.click("#thin-lines");
  await eventually(async () => assert.ok((await pad.ink(TEAL)).pixels > 20));
  await page.getByRole("button", { name: "Try sqrt" }).click();
  await pad.shows("#output", "4");
  assert.equal(await pad.text(), text);
  assert.equal(await page.locator(".outdated").count(), 0);

  await page.click("#end-example");
  await pad.shows("#status", /^3 segments/);
  assert.ok(await page.isHidden("#end-example"));
});

padTest("a fresh pad that is given `fd 100` offers Logo, with no error, and keeps the text", async (pad) => {
  const { page } = pad;
  await page.keyboard.press("Control+a");
  await page.keyboard.type("fd 100");
  await pad.shows("#other-language", "This looks like Logo");
  await page.keyboard.type(" r");
  await pad.settled();
  assert.equal(await page.locator(".problem").count(), 0);
  await page.getByRole("button", { name: "Switch to Logo" }).click();
  await page.keyboard.type("t 90");
  await pad.shows("#status", /^1 segment /);
  assert.deepEqual([await page.inputValue("#language"), await pad.text()], ["logo", "fd 100 rt 90"]);
  assert.ok(await page.isHidden("#other-language"));
});

padTest("a line that is typed beside the sample is judged by itself", async (pad) => {
  const { page } = pad;
  await page.keyboard.press("Control+End");
  await page.keyboard.type("fd 100");
  await page.getByRole("button", { name: "Switch to Logo" }).click();
  await pad.holds("fd 100");
  await pad.shows("#status", /^1 segment /);
});

padTest("other languages are offered too, but not for a plain mistake", async (pad) => {
  await pad.run("logo", "rp (4) { fd 100 tl 90 }");
  await pad.shows("#switch-language", "Turtle");
  await pad.run("logo", "fd 100 rt");
  await pad.shows(".problem", "rt");
  await pad.page.locator("#other-language").waitFor({ state: "hidden" });
});

padTest("a limit is explained with no flag", async (pad) => {
  const { page } = pad;
  await page.click("#export-button");
  await page.fill("#export-page", "9000x9000mm");
  await page.click("#export [value=pdf]");
  await pad.shows("#notice", /5,080 mm a side$/);
});
