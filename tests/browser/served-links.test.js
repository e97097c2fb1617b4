// Links in `leonapad`, whose own address must stay secret.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";

import { enter, fieldsOf, fragmentOf, hasNoLink, offeredLink, PLAIN } from "./links.js";
import { eventually } from "./pad.js";
import { fileTest, User } from "./suite.js";

const PAGE = "https://example.org/pad.html";

test("links are made for the address that is typed, remembered or given, and never hold the token", async (t) => {
  const user = await User.of(t, { permissions: ["clipboard-read", "clipboard-write"] });
  /** @param {string[]} args */
  const launch = async (...args) => {
    const pad = await user.visit(await user.serve(args));
    await pad.page.click("#share-button");
    return pad;
  };
  const pad = await launch();
  const { page } = pad;
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const fragment = await offeredLink(pad);
  assert.match(fragment, /^leona1-/);
  await pad.shows("#share-note", "Do not pass on the address bar");

  for (const [address, message] of [
    [pad.server.address, "holds the key"],
    [`${PAGE}?from=${pad.server.address}`, "holds the key"],
    [`http://localhost:1/${"a".repeat(32)}/`, "holds the key"],
    ["ftp://example.org/", "no address of a page"],
    ["my page", "no address of a page"],
  ]) {
    await page.fill("#share-address", address);
    await page.keyboard.press("Enter");
    await pad.shows("#share-status", message);
    assert.deepEqual([await page.inputValue("#share-link"), await clipboard()], ["", fragment]);
  }
  await page.fill("#share-address", "file:///home/pad.html");
  await pad.shows("#share-note", "works on this computer only");

  await page.fill("#share-address", "example.org/pad.html#old");
  await page.keyboard.press("Enter");
  await eventually(async () => assert.equal(await clipboard(), `${PAGE}#${fragment}`));
  await eventually(() => readFile(join(user.folder, "state/leonapad/share-address.txt")));
  assert.ok((await offeredLink(await launch())).startsWith(`${PAGE}#leona1-`));
  assert.ok((await offeredLink(await launch("--share-address", `${PAGE}?b`))).startsWith(`${PAGE}?b#leona1-`));
});

test("leonapad opens a link in place of a file", async (t) => {
  const user = await User.of(t);
  for (const link of [`${PAGE}#${fragmentOf(PLAIN)}`, fragmentOf(PLAIN)]) {
    const pad = await user.visit(await user.serve([link]));
    await pad.holds(PLAIN.text);
    assert.equal(await pad.page.textContent("#name"), PLAIN.name);
    await hasNoLink(pad);
  }
  const pad = await user.visit(await user.serve([`${PAGE}#${fragmentOf(PLAIN).slice(0, -3)}`]));
  await pad.shows("#link", "3 of its characters are missing");
});

fileTest("a link tells nothing of where the file is, and Save asks before one replaces it", async (pad, path) => {
  await pad.page.click("#share-button");
  assert.equal(fieldsOf(await offeredLink(pad)).name, "mine.turtle");
  await pad.page.keyboard.press("Escape");
  await enter(pad, fragmentOf({ ...PLAIN, language: "turtle" }));
  await pad.holds(PLAIN.text);
  await pad.page.click("#save");
  await pad.shows("dialog[open]", "Replace mine.turtle?");
  assert.equal(await readFile(path, "utf8"), "fd 1");
});

fileTest("a link asks first if the text cannot be kept as a draft", async (pad) => {
  await pad.server.stop();
  await pad.page.fill("#text", "fd 2");
  await enter(pad, fragmentOf(PLAIN));
  await pad.shows("dialog[open]", "cannot be kept as a draft");
  await pad.page.click("#question-no");
  assert.equal(await pad.text(), "fd 2");
});
