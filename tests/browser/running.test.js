// Run, Stop and Live, errors, output and input.

import assert from "node:assert/strict";
import { once } from "node:events";

import { eventually } from "./pad.js";
import { BLACK, BLUE, padTest, SQUARE } from "./suite.js";

const ENDLESS = 'Turtle().forward(9); print("begun"); while (true) { }';

/** Each is twice as wide as it is high. */
const OBLONGS = {
  leona: 'DOWN. REP 2 "FORW 400. LEFT 90. FORW 200. LEFT 90."',
  turtle: "rp (2) { fd 200 tr 90 fd 400 tr 90 }",
  p505: "[For (2, [Forward 4.; Turn (pi /. 2.); Forward 2.; Turn (pi /. 2.)])]",
  hogo: "repeat 2 [forward 200, right 90, forward 400, right 90]",
  tkom: "t = Turtle(); for (i = 0; i < 4; i++) { t.forward(400 - i % 2 * 200); t.left(); }",
};

for (const [language, text] of Object.entries(OBLONGS)) {
  padTest(`a ${language} program is coloured and drawn`, async (pad) => {
    await pad.page.selectOption("#language", language);
    await pad.settled();
    assert.match(await pad.page.innerText("#status"), /^[1-9]\d* segments/, "the sample draws");
    assert.match(await pad.page.innerText("#reference-title"), new RegExp(language, "i"));
    await pad.run(language, text);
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
  await pad.run("turtle", "fd 100 z = 0\nfd 1 / z");
  await pad.shows(".problem", "ZeroDivisionError on line 2");
  assert.ok((await pad.ink(BLACK)).height > 400);
});

padTest("Stop ends an endless loop, whose drawing can then be zoomed", async (pad) => {
  await pad.start("tkom", ENDLESS);
  await pad.shows("#status", "Running");
  await eventually(async () => {
    await pad.page.click("#stop");
    assert.match(await pad.page.innerText("#status"), /^Stopped · 1 segment/);
  });
  assert.equal(await pad.page.textContent("#output"), "begun\n");
  const { width } = await pad.ink(BLACK);
  await pad.page.click("#zoom-out");
  await pad.settled();
  assert.ok(Math.abs((await pad.ink(BLACK)).width - width / 2) < 4);
});

padTest("a newer run takes the place of an endless one", async (pad) => {
  await pad.start("tkom", ENDLESS);
  await pad.shows("#status", "Running");
  await pad.page.fill("#text", 'print("next");');
  await pad.page.click("#run");
  await pad.settled();
  assert.equal(await pad.page.textContent("#output"), "next\n");
  await pad.shows("#blank", "The picture is empty");
});

padTest("printed markup shows as typed, and only once", async (pad) => {
  await pad.run("tkom", 'print("<b>x</b>"); Turtle().forward(1);');
  await pad.page.click("#zoom-in");
  await pad.settled();
  assert.equal(await pad.page.innerText("#output"), "<b>x</b>\n");
  assert.equal(await pad.page.locator("b").count(), 0);
});

padTest("the input box answers input()", async (pad) => {
  await pad.run("tkom", 'print(num(input("n? ")) * 2);');
  await pad.page.fill("#input", "21");
  await pad.page.keyboard.press("Control+Enter");
  await pad.settled();
  assert.equal(await pad.page.innerText("#output"), "n? 21\n42\n");
});

padTest("the page says so when the server is gone", async (pad) => {
  pad.server.kill();
  await once(pad.server, "exit");
  await pad.page.click("#run");
  await pad.shows("#notice", "does not answer");
});
