// Run, Stop and Live, errors, output and input.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { BLACK, BLUE, padTest, SQUARE } from "./suite.js";

const ENDLESS = 'Turtle().forward(90); print("begun"); while (true) { }';

/** Each is twice as wide as it is high. */
const OBLONGS = {
  leona: 'DOWN. REP 2 "FORW 400. LEFT 90. FORW 200. LEFT 90."',
  turtle: "rp (2) { fd 200 tr 90 fd 400 tr 90 }",
  p505: "[For (2, [Forward 4.; Turn (pi /. 2.); Forward 2.; Turn (pi /. 2.)])]",
  hogo: "repeat 2 [forward 200, right 90, forward 400, right 90]",
  logo: "setpensize 2 repeat 2 [fd 200 rt 90 fd 400 rt 90]",
  tkom: "t = Turtle(); for (i = 0; i < 4; i++) { t.forward(400 - i % 2 * 200); t.left(); }",
};

/**
 * @param {import("./pad.js").Pad} pad
 * @returns {Promise<boolean>}
 */
function isDimmed({ page }) {
  return page.locator("canvas").evaluate((canvas) => Number(getComputedStyle(canvas).opacity) < 1);
}

for (const [language, text] of Object.entries(OBLONGS)) {
  padTest(`a ${language} program is coloured and drawn`, async (pad) => {
    await pad.page.selectOption("#language", language);
    await pad.settled();
    assert.match(await pad.page.innerText("#status"), /^[1-9]\d* segments/, "the sample draws");
    assert.match(await pad.page.innerText("#reference-title"), new RegExp(language, "i"));
    await pad.draw(language, text);
    assert.match(await pad.page.innerText("#status"), /^4 segments · [\d.]+ m?s$/);
    const { pixels, width, height } = await pad.ink(language === "leona" ? BLUE : BLACK);
    assert.ok(width > 400 && Math.abs(width / height - 2) < 0.05, `${width} by ${height}`);
    assert.ok(pixels > width && pixels < (width * height) / 4, "an outline");
    await pad.shows("#lines .keyword", /^(DOWN|rp|For|repeat|for)$/);
    await pad.page.click("#bytecode-button");
    assert.match(await pad.page.innerText("#bytecode"), /top level/);
  });
}

padTest("Live redraws as one types, and without it only Run does", async (pad) => {
  await pad.page.fill("#text", SQUARE);
  await pad.shows("#status", /^4 segments/);
  await pad.page.uncheck("#live");
  await pad.page.fill("#text", "DOWN. FORW 777.");
  await eventually(async () => assert.match(await pad.page.textContent("#bytecode"), /777/));
  await pad.settled();
  assert.match(await pad.page.innerText("#status"), /^4 segments/);
  await pad.page.click("#run");
  await pad.shows("#status", /^1 segment /);
});

padTest("an error is marked in place, and its message leads there", async (pad) => {
  const { page } = pad;
  await pad.run("tkom", 'a = 1;\nprint("🐢" + nothing);');
  assert.equal(await page.innerText("#lines .mark.error"), "nothing");
  assert.equal((await page.innerText("#numbers .error")).trim(), "2");
  assert.match(await page.innerText("#lines .remark"), /nothing/);
  await page.locator(".problem", { hasText: "NameError on line 2" }).click();
  assert.equal(await page.locator("#text").evaluate((field) => field.value.slice(field.selectionStart)), "nothing);");
  await page.fill("#text", "print(1);");
  await page.locator(".problem").waitFor({ state: "detached" });
  assert.equal(await page.locator(".mark").count(), 0);
});

padTest("after a run-time error the canvas shows what was drawn", async (pad) => {
  await pad.draw("turtle", "fd 100 z = 0\nfd 1 / z");
  await pad.shows(".problem", "ZeroDivisionError on line 2");
  assert.ok((await pad.ink(BLACK)).height > 400);
});

padTest("an endless run shows its drawing and its prints as they grow", async (pad) => {
  const { page } = pad;
  const text =
    "t = Turtle(); for (n = 1; true; n++) { print(n); t.forward(n); t.left(); for (i = 0; i < 2000000; i++) { } }";
  await pad.start("tkom", text);
  const seen = { inks: new Set(), outputs: new Set() };
  await eventually(async () => {
    if (/^Running… [1-9]/.test(await page.innerText("#status")) && !(await isDimmed(pad))) {
      seen.inks.add((await pad.ink(BLACK)).pixels);
      seen.outputs.add(await page.textContent("#output"));
    }
    assert.ok(seen.inks.size > 2 && seen.outputs.size > 2);
  });
  assert.match(await page.textContent("#output"), /^1\n2\n/);
});

const ENDLESS_DRAWINGS = {
  "one that cannot fold": ["tkom", "t = Turtle(); while (true) { t.forward(100); t.rotate(91.3); }"],
  "one with folded parts": ["turtle", "n = 0 rp (1000000000000) { n = n + 1 rp (3600) { fd 0.1 tr 0.1 } tr 7.3 }"],
};

for (const [name, [language, text]] of Object.entries(ENDLESS_DRAWINGS)) {
  padTest(`after Stop, a zoom of a long drawing needs no second run: ${name}`, async (pad) => {
    const { page } = pad;
    await pad.start(language, text);
    await pad.shows("#status", /^Running… [\d,]{10,} segments/);
    await page.click("#stop");
    await pad.shows("#status", /^Stopped · [\d,]{10,} segments/);
    await page.click("#show-turtle");
    await page.click("#fit");
    await pad.settled();
    const { width } = await pad.ink(BLACK);
    await page.click("#zoom-out");
    await pad.settled();
    assert.ok(Math.abs((await pad.ink(BLACK)).width - width / 2) < 4);

    // Only a picture from the recording is ever coarse.
    for (let times = 0; times < 36; times++) await page.press("canvas", "+");
    await page.click("#sharpen");
    await page.locator("#sharpen").waitFor({ state: "hidden" });
  });
}

padTest("Stop keeps what was drawn and printed before an endless loop", async (pad) => {
  await pad.start("tkom", ENDLESS);
  await pad.shows("#output", "begun");
  await pad.page.keyboard.press("Escape");
  await pad.shows("#status", /^Stopped · 1 segment/);
  await pad.settled();
  assert.ok((await pad.ink(BLACK)).width > 50);
});

padTest("a picture is dimmed while it is not of the text", async (pad) => {
  await pad.run("leona", SQUARE);
  await pad.page.fill("#text", "DOWN. FORW 5.");
  await eventually(async () => assert.ok(await isDimmed(pad)));
  await pad.page.click("#run");
  await eventually(async () => assert.ok(!(await isDimmed(pad))));
  await pad.run("leona", "DOWN. FORW");
  await eventually(async () => assert.ok(await isDimmed(pad)));
});

padTest("a newer run takes the place of an endless one", async (pad) => {
  await pad.start("tkom", ENDLESS);
  await pad.shows("#status", "Running");
  await pad.page.fill("#text", 'print("next");');
  await pad.page.click("#run");
  await pad.settled();
  assert.equal(await pad.page.textContent("#output"), "next\n");
});

padTest("printed markup shows as typed, and only once", async (pad) => {
  await pad.run("tkom", 'print("<b>x</b>"); Turtle().forward(1);');
  await pad.page.click("#zoom-in");
  await pad.settled();
  assert.equal(await pad.page.innerText("#output"), "<b>x</b>\n");
  assert.equal(await pad.page.locator("b").count(), 0);
});

padTest("an empty picture says why", async (pad) => {
  await pad.run("leona", "FORW 10.");
  await pad.shows("#blank", "the pen starts up");
});

padTest("a program that reads asks, and an edit keeps the answers", async (pad) => {
  const { page } = pad;
  await pad.start("tkom", 'a = num(input("a? ")); print(a * num(input("b? ")));');
  for (const [prompt, answer] of [
    ["a?", "6"],
    ["b?", "7"],
  ]) {
    await pad.shows("#output", prompt);
    await page.locator("#answer:focus").waitFor();
    await page.keyboard.type(`${answer}\n`);
  }
  await pad.settled();
  assert.equal(await page.textContent("#output"), "a? 6\nb? 7\n42\n");

  await page.check("#live");
  await page.locator("#answer:focus").waitFor();
  await page.keyboard.type("2\n");
  await pad.shows("#output", "b?");
  await page.keyboard.type("3\n");
  await pad.shows("#output", /6\s*$/);
  await page.fill("#text", 'print(input("") + input("")); print(input("more? "));');
  await pad.shows("#output", /23\s+more\?/);
  await page.locator("#answer").waitFor();
  assert.equal(await page.evaluate(() => document.activeElement?.id), "text");
  await page.click("#end-input");
  await pad.shows("#output", "null");
});

padTest("prepared input is read before the user is asked", async (pad) => {
  await pad.run("tkom", "print(1);");
  await pad.page.fill("#input", "21");
  await pad.run("tkom", 'print(num(input("n? ")) * 2);');
  assert.equal(await pad.page.innerText("#output"), "n? 21\n42\n");
});
