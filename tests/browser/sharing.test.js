// Share, and opening links.

import assert from "node:assert/strict";
import { deflateRawSync } from "node:zlib";

import { LEAST, WITH_VIEW } from "./links-v1.js";
import { enter, fieldsOf, follow, fragmentOf, fragmentOfBytes, hasNoLink, offeredLink, PLAIN, share } from "./links.js";
import { eventually } from "./pad.js";
import { assertNear, BLACK, padTest, pageTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

const CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

/**
 * @param {Pad} pad
 * @param {string} selector
 * @param {string} text
 */
async function paste({ page }, selector, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.press(selector, "Control+v");
}

/**
 * @param {Pad} pad
 * @param {string} fragment
 * @param {string | RegExp} message
 */
async function assertRefused(pad, fragment, message) {
  const before = await pad.text();
  await enter(pad, fragment);
  await pad.page.locator("#link").waitFor();
  assert.match(await pad.page.textContent("#link"), new RegExp(message), fragment.slice(0, 200));
  await hasNoLink(pad);
  await pad.page.locator("#link button").dispatchEvent("click");
  assert.equal(await pad.text(), before);
}

padTest(
  "Share copies a link that brings back the program, its language, its seed and the view",
  async (pad) => {
    const { page } = pad;
    const text = "; å <b> 🐢\nsetpensize 3 repeat 4 [fd 50 + random 50 rt 90]";
    await pad.draw("logo", text);
    await page.click("#zoom-out");
    await page.press("#canvas", "ArrowLeft");
    await pad.settled();
    const ink = await pad.ink(BLACK);
    const fragment = await share(pad);
    assert.match(fragment, /^leona1-\d+-[0-9A-Za-z]+$/);
    assert.equal(await page.evaluate(() => location.hash), `#${fragment}`);
    assert.ok((await page.evaluate(() => navigator.clipboard.readText())).endsWith(fragment));
    assert.equal(fieldsOf(fragment).text, text);
    const seed = await page.inputValue("#seed");
    await page.fill("#text", "fd 1");

    const other = await follow(pad, fragment);
    await other.holds(text);
    await other.page.click("#show-turtle");
    assert.deepEqual([await other.page.inputValue("#language"), await other.page.inputValue("#seed")], ["logo", seed]);
    await eventually(async () => {
      const found = await other.ink(BLACK);
      for (const side of ["left", "top", "width", "height"]) assertNear(found[side], ink[side]);
    });
  },
  CLIPBOARD,
);

padTest("where the clipboard is denied, the link is shown selected", async (pad) => {
  const { page } = pad;
  await page.evaluate(() => {
    navigator.clipboard.writeText = () => Promise.reject(new DOMException("denied", "NotAllowedError"));
    document.execCommand = () => false;
  });
  await page.click("#share-button");
  await pad.shows("#share-status", "Copy the link from here");
  const selected = await page.evaluate(() => {
    const { value, selectionStart, selectionEnd } = document.activeElement;
    return value.slice(selectionStart, selectionEnd);
  });
  assert.equal(selected, await offeredLink(pad));
  assert.equal(fieldsOf(selected).text, await pad.text());
});

pageTest("a local file says that its link works on this computer only", async (pad) => {
  await pad.page.click("#share-button");
  assert.ok((await offeredLink(pad)).startsWith(`${pad.server.address}#leona1-`));
  await pad.shows("#share-note", "works on this computer only");
  assert.ok(await pad.page.isHidden("#share-address"));
});

padTest("links of version 1 open", async (pad) => {
  const { page } = pad;
  await enter(pad, LEAST);
  await pad.holds("DOWN. FORW 10.");
  assert.equal(await page.textContent("#name"), "line.leona");
  await enter(pad, WITH_VIEW);
  await pad.holds("; Snö 🐢\nprint readword\nrepeat 4 [fd 10 rt 90]\n");
  await pad.shows("#output", "hej");
  assert.equal(await page.inputValue("#seed"), "18446744073709551615");
  await page.click("#show-turtle");
  // The square and its pen take 11 of the view's 40 units.
  const share = async () => (await pad.ink(BLACK)).width / (await page.locator("#canvas").boundingBox()).width;
  await eventually(async () => assert.ok(Math.abs((await share()) - 11 / 40) < 0.05));
});

padTest("a link never replaces a draft, in an open tab or a new one", async (pad) => {
  const { page } = pad;
  /** @type {(tab: Pad, text: string) => Promise<void>} */
  const takeDraft = async (tab, text) => {
    await tab.page.click("#drafts-button");
    await tab.page.getByRole("button", { name: text }).first().click();
    await tab.holds(text);
  };
  await page.fill("#text", "% mine");
  await enter(pad, fragmentOf(PLAIN));
  await pad.holds(PLAIN.text);
  await page.fill("#text", "; changed");
  await takeDraft(pad, "% mine");

  const other = await follow(pad, LEAST);
  await other.holds("DOWN. FORW 10.");
  await page.close();
  await other.page.fill("#text", "% changed again");
  await takeDraft(other, "% mine");
  await takeDraft(other, "; changed");
});

padTest("a link leaves the address bar when it is stale, and a reload shows the edits", async (pad) => {
  const tab = await follow(pad, fragmentOf(PLAIN));
  const { page } = tab;
  await tab.holds(PLAIN.text);
  await page.reload();
  await tab.shows("#status", "2 segments");
  assert.equal(await tab.text(), PLAIN.text);
  await page.fill("#text", "fd random 5");
  await hasNoLink(tab);
  await page.reload();
  await tab.settled();
  assert.equal(await tab.text(), "fd random 5");

  for (const button of ["#roll", "#zoom-in"]) {
    await share(tab);
    assert.match(await page.evaluate(() => location.hash), /^#leona1-/);
    await page.click(button);
    await hasNoLink(tab);
  }
});

padTest(
  "a pasted link opens, even after mail has broken it, but stays text in a comment",
  async (pad) => {
    const lines = `<https://example.org/pad.html#${fragmentOf(PLAIN)}>.`.match(/.{1,40}/g);
    await paste(pad, "#text", lines.join("\r\n> "));
    await pad.holds(PLAIN.text);
    await paste(pad, "#canvas", LEAST);
    await pad.holds("DOWN. FORW 10.");
    await pad.page.fill("#text", "% ");
    await paste(pad, "#text", LEAST);
    await pad.holds(`% ${LEAST}`);

    await pad.page.click("#share-button");
    await pad.page.fill("#share-pasted", `https://example.org/#${fragmentOf(PLAIN)})`);
    await pad.page.keyboard.press("Enter");
    await pad.holds(PLAIN.text);
  },
  CLIPBOARD,
);

padTest("a link that is cut or damaged anywhere says so, and changes nothing", async (pad) => {
  await pad.page.fill("#text", "% mine");
  for (const length of [1, 5, 6, 7, 8, 10, 11, 30, LEAST.length - 1]) {
    await assertRefused(pad, LEAST.slice(0, length), "cut short");
  }
  for (let at = 0; at < LEAST.length; at += at < 12 ? 1 : 9) {
    const changed = LEAST.slice(0, at) + (LEAST[at] === "2" ? "3" : "2") + LEAST.slice(at + 1);
    await assertRefused(pad, changed, "damaged|cut short");
  }
  await assertRefused(pad, LEAST.toLowerCase(), "damaged");
  await assertRefused(pad, LEAST.replace("leona1", "leona2"), "newer leonapad");
  await assertRefused(pad, fragmentOfBytes(Buffer.from("not deflated")), "cannot be unpacked");
  await assertRefused(pad, fragmentOfBytes(deflateRawSync("{")), "cannot be unpacked");
});

padTest("every field of a link is checked, and its size is bounded", async (pad) => {
  const view = { x: 0, y: 0, width: 1, height: 1 };
  for (const [fields, message] of [
    [{ text: 5 }, "program is not valid"],
    [{ name: null }, "name is not valid"],
    [{ language: "basic" }, "“basic”"],
    [{ input: [] }, "input is not valid"],
    [{ seed: 5 }, "seed is not valid"],
    [{ seed: "18446744073709551616" }, "seed is not valid"],
    [{ view: { ...view, width: 0 } }, "view is not valid"],
    [{ view: { ...view, x: "1" } }, "view is not valid"],
    [{ exercise: "yes" }, "exercise is not valid"],
    [{ exercise: { title: "", task: {} } }, "task is not valid"],
    [{ text: "å".repeat(2 ** 20) + "!" }, "more than 2 MiB"],
    [{ padding: " ".repeat(2 ** 26) }, "more than 2 MiB"],
  ]) {
    await assertRefused(pad, fragmentOf({ ...PLAIN, ...fields }), message);
  }
  await assertRefused(pad, fragmentOf(null), "not valid");

  const odd = { name: "../a\u202E.logo", text: "fd 1\r\nfd 2", view: { ...view, x: 1e300, width: 1e-320 }, later: 1 };
  await enter(pad, fragmentOf({ ...PLAIN, ...odd }));
  await pad.holds("fd 1\nfd 2");
  await pad.shows("#status", "2 segments");
  assert.equal(await pad.page.textContent("#name"), ".._a_.logo");
});
