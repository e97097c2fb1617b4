// Editing: undo, brackets, indenting, comments, completion and help.

import assert from "node:assert/strict";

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

padTest("undo goes by words", async (pad) => {
  const { keyboard } = pad.page;
  await pad.page.fill("#text", "");
  await keyboard.type("FORW 100. LEFT 9.");
  for (const text of ["FORW 100. LEFT ", "FORW 100. ", "FORW ", ""]) {
    await keyboard.press("Control+z");
    assert.equal(await pad.text(), text);
  }
  await keyboard.press("Control+y");
  await keyboard.press("Control+Shift+z");
  for (let presses = 0; presses < 3; presses++) await keyboard.press("Backspace");
  assert.equal(await pad.text(), "FORW 10");
  await keyboard.press("Control+z");
  assert.equal(await pad.text(), "FORW 100. ");
});

/** What is typed, and the text that it gives. */
const TYPED = {
  turtle: [
    ["rp (4", "rp (4)"],
    ["rp (4) {\nfd 1", "rp (4) {\n  fd 1\n}"],
    ["rp (4) {\nrp (2) {\nfd 1\n}\n}\npu", "rp (4) {\n  rp (2) {\n    fd 1\n  }\n}\npu"],
    ["# a smile :(", "# a smile :("],
  ],
  leona: [
    ['REP 4 "\nUP.', 'REP 4 "\n  UP.\n"'],
    ['REP 2 "REP 3 "UP."" DOWN.', 'REP 2 "REP 3 "UP."" DOWN.'],
  ],
  hogo: [['make "a 1\nrepeat 2 [home]', 'make "a 1\nrepeat 2 [home]']],
  logo: [["to box\nrepeat 4 [fd 1]\nend\nbox", "to box\n  repeat 4 [fd 1]\nend\nbox"]],
  p505: [["(* a *) [Home", "(* a *) [Home]"]],
  tkom: [
    ['print("a', 'print("a")'],
    ['print("(\\"" + "");', 'print("(\\"" + "");'],
  ],
};

padTest("brackets close, Enter indents after an opener, and closers may be typed all the same", async (pad) => {
  await pad.page.uncheck("#live");
  for (const [language, cases] of Object.entries(TYPED)) {
    await pad.page.selectOption("#language", language);
    for (const [keys, text] of cases) {
      await pad.page.fill("#text", "");
      await pad.page.keyboard.type(keys);
      assert.equal(await pad.text(), text);
    }
  }
  await pad.page.fill("#text", "");
  await pad.page.keyboard.type("(");
  await pad.page.keyboard.press("Backspace");
  assert.equal(await pad.text(), "");
});

padTest("the bracket beside the caret is matched, past comments and strings", async (pad) => {
  await pad.run("tkom", 'if (true) { # }\nprint("{");\n}');
  await pad.page.locator("#lines .partner").nth(1).waitFor();
  const lines = await pad.page.locator("#lines .line:has(.partner)").allInnerTexts();
  assert.deepEqual(lines, ["if (true) { # }", "}"]);
  assert.deepEqual(await pad.page.locator("#lines .partner").allInnerTexts(), ["{", "}"]);
});

padTest("a key toggles comments in each language's own way", async (pad) => {
  const { page } = pad;
  const text = "  a\n\n    b";
  const comments = { leona: "  % a\n\n  %   b", hogo: "  ; a\n\n  ;   b", p505: "  (* a *)\n\n  (*   b *)" };
  for (const [language, commented] of Object.entries(comments)) {
    await page.selectOption("#language", language);
    await page.fill("#text", text);
    await page.keyboard.press("Control+a");
    for (const expected of [commented, text]) {
      await page.keyboard.press("Control+/");
      assert.equal(await pad.text(), expected);
    }
  }
});

padTest("indenting 500 lines is one change of the field, and one undo", async (pad) => {
  const { page } = pad;
  const text = "UP.\n".repeat(500);
  await page.setInputFiles("#picker", { name: "a.leona", mimeType: "text/plain", buffer: Buffer.from(text) });
  await pad.holds(text);
  await page.evaluate(() => addEventListener("input", () => (globalThis.inputs = (globalThis.inputs ?? 0) + 1)));
  await page.press("#text", "Control+a");
  await page.keyboard.press("Control+]");
  assert.equal(await pad.text(), "  UP.\n".repeat(500));
  assert.ok((await page.evaluate(() => globalThis.inputs ?? 0)) <= 1);
  await page.keyboard.press("Control+z");
  assert.equal(await pad.text(), text);
});

padTest("words and the program's own names are completed", async (pad) => {
  const { page } = pad;
  const start = 'print("🐢"); side = 5; t = Turtle();\n';
  await pad.run("tkom", start);
  await page.keyboard.type("t.fo");
  await pad.shows("#completions [aria-selected=true]", "forward");
  await page.keyboard.press("Tab");
  await page.keyboard.type("(si");
  await page.locator("#completions [role=option]", { hasText: "side" }).click();
  assert.equal(await pad.text(), `${start}t.forward(side)`);

  await page.keyboard.type(");\nwh");
  await pad.shows("#completions", "while");
  await page.keyboard.press("Enter");
  assert.equal(await pad.text(), `${start}t.forward(side);\nwh\n`, "Enter takes nothing that was not chosen");
  await page.keyboard.press("Control+Space");
  await page.locator("#completions").waitFor();
  await page.keyboard.press("Escape");
  assert.ok(await page.isHidden("#completions"));
});

padTest("Enter takes a word at once after Ctrl+Space, in a list that had opened by itself", async (pad) => {
  const { page } = pad;
  await pad.run("tkom", "");
  await page.keyboard.type("wh");
  await pad.shows("#completions", "while");
  // Both keys come before any answer of the engine's can.
  await page.locator("#text").evaluate((field) => {
    field.dispatchEvent(new KeyboardEvent("keydown", { key: " ", ctrlKey: true }));
    field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
  });
  await pad.holds("while");
});

padTest("the word at the caret or under the pointer is explained, as on the reference card", async (pad) => {
  const { page } = pad;
  await pad.run("turtle", "fd 10\npu");
  await pad.shows("#help", "Lift the pen");
  await page.hover("#text", { position: { x: 14, y: 20 } });
  await pad.shows("#help", "Move forward");
  await page.click("#reference-title");
  await pad.shows("#card dd", "Lift the pen");
});
