// Editing, the keyboard, and the layout.

import assert from "node:assert/strict";

import { eventually } from "./pad.js";
import { padTest } from "./suite.js";

padTest("indenting can be undone and redone", async ({ page }) => {
  await page.fill("#text", "  UP.");
  await page.keyboard.press("Enter");
  await page.keyboard.type("DOWN.");
  await page.keyboard.press("ArrowLeft");
  const steps = [
    ["Control+]", "  UP.\n    DOWN."],
    ["Control+z", "  UP.\n  DOWN."],
    ["Control+Shift+z", "  UP.\n    DOWN."],
    ["Control+[", "  UP.\n  DOWN."],
  ];
  for (const [key, text] of steps) {
    await page.keyboard.press(key);
    assert.equal(await page.inputValue("#text"), text, key);
    assert.equal((await page.locator("#lines .line").allTextContents()).join("\n"), text, key);
  }
});

padTest("Tab leaves the editor and reaches every control, and menus take arrow keys", async (pad) => {
  const { page } = pad;
  const reached = new Set();
  for (let presses = 0; presses < 30; presses++) {
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement?.id));
  }
  const controls = await page.locator(":is(button, select, input, textarea, canvas, summary):visible").all();
  for (const control of controls) assert.ok(reached.has(await control.getAttribute("id")), String(control));
  await page.press("#export-button", "Enter");
  await page.keyboard.press("ArrowDown");
  assert.equal((await pad.download(() => page.keyboard.press("Enter"))).name, "untitled.svg");
});

padTest("of a long text only the lines in sight are made", async (pad) => {
  const { page } = pad;
  const buffer = Buffer.from(`DOWN.\n${"FORW 1. LEFT 1.\n".repeat(20_000)}`);
  await page.setInputFiles("#picker", { name: "long.leona", mimeType: "text/plain", buffer });
  await pad.shows("#status", "20,000 segments");
  await page.press("#text", "Control+End");
  await page.keyboard.type("BACK 5.");
  await pad.shows("#lines .keyword", "BACK");
  await pad.shows("#numbers", "20002");
  assert.ok((await page.locator("#lines .line").count()) < 60);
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
    await page.click("#examples-button");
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
