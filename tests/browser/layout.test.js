// The keyboard's reach, the layout, and accessibility.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";

import axe from "axe-core";

import { eventually } from "./pad.js";
import { fileTest, padTest } from "./suite.js";

padTest("Esc and Tab leave the editor, Tab reaches every control, and menus take arrow keys", async (pad) => {
  const { page } = pad;
  const reached = new Set();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement?.id));
  }
  const controls = await page.locator(":is(button, select, input, textarea, canvas, summary):visible").all();
  for (const control of controls) assert.ok(reached.has(await control.getAttribute("id")), String(control));
  await page.press("#export-button", "Enter");
  await page.keyboard.press("ArrowDown");
  assert.equal((await pad.download(() => page.keyboard.press("Enter"))).name, "untitled.svg");
});

padTest("the divider gives the editor more room, and the drawing is fitted anew", async (pad) => {
  const before = await pad.ink([27, 127, 75]);
  const { width } = await pad.page.locator("#text").boundingBox();
  await pad.page.press("#divider", "ArrowRight");
  assert.equal((await pad.page.locator("#text").boundingBox()).width, width + 60);
  await eventually(async () => assert.ok((await pad.ink([27, 127, 75])).width < before.width - 40));
});

padTest(
  "a narrow, dark window holds every control",
  async (pad) => {
    const { page } = pad;
    await page.selectOption("#language", "tkom");
    await pad.settled();
    await page.click("#export-button");
    for (const control of await page.locator(":is(button, select, textarea, canvas):visible").all()) {
      const { x, width } = await control.boundingBox();
      assert.ok(x >= 0 && x + width <= 360, String(await control.getAttribute("id")));
    }
    const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.ok(
      background.match(/\d+/g).every((channel) => Number(channel) < 64),
      background,
    );
  },
  { viewport: { width: 360, height: 700 }, colorScheme: "dark" },
);

for (const colorScheme of ["light", "dark"]) {
  fileTest(`axe-core finds nothing in any state of the ${colorScheme} page`, async (pad, path) => {
    const { page } = pad;
    await page.emulateMedia({ colorScheme });
    await page.evaluate(axe.source);
    /** @param {string} state */
    const check = async (state) => {
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
      assert.deepEqual(found, [], state);
    };
    await check("at the start");
    for (const menu of ["examples", "export"]) {
      await page.click(`#${menu}-button`);
      await check(menu);
      await page.keyboard.press("Escape");
    }

    await pad.run("tkom", '# a note\nsize = 5\nprint("a" + size); # wrong');
    await page.click("#reference-title");
    await page.click("#bytecode-button");
    await writeFile(path, "fd 2");
    await pad.shows("#conflict", "changed");
    await page.hover("canvas");
    await check("with an error, a warning and a banner");

    await pad.start("tkom", 'size = 5; # a note\nTurtle().forward(size); print(input("name? "));');
    await page.locator("#answer").waitFor();
    await check("asking");
    await page.fill("#answer", "a");
    await page.press("#answer", "Enter");
    await pad.settled();
    await page.click("#step-forward");
    await pad.shows("#variables", "size");
    await check("stepping");

    await page.press("#text", "Control+End");
    await page.keyboard.press("Control+Space");
    await page.locator("#completions").waitFor();
    await check("completing");
    await page.click("#save");
    await pad.shows("dialog", "Save TKOM");
    await check("asking a question");
  });
}
