// Unsaved text survives closed tabs, other tabs, restarts and a server that has stopped.

import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";

import { eventually } from "./pad.js";
import { fileTest, padTest, pageTest, User } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * @param {Pad} pad
 * @param {string[]} texts
 */
async function stores(pad, texts) {
  await eventually(async () => assert.deepEqual(await pad.server.drafts(), texts));
}

/**
 * @param {Pad} pad
 * @returns {Promise<boolean>} Whether the page would have the browser ask before leaving.
 */
function warnsOnLeaving({ page }) {
  return page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
}

fileTest("text is back after the tab is closed and the server started on another port", async (pad, path, user) => {
  await pad.page.press("#text", "End");
  await pad.page.keyboard.type("23");
  await pad.page.evaluate(() => dispatchEvent(new Event("pagehide")));
  await pad.page.close();
  await stores(pad, ["fd 123"]);
  await pad.server.stop();

  const next = await user.visit(await user.serve([path]));
  assert.equal(await next.text(), "fd 123");
  assert.ok(await next.page.isVisible("#unsaved"));
  const other = await user.visit(await user.serve([join(user.folder, "other.turtle")]));
  assert.equal(await other.text(), "");

  await next.page.click("#save");
  await stores(next, []);
});

fileTest("closing an idle tab leaves the other's draft", async (idle, path, user) => {
  const busy = await user.visit(idle.server);
  await busy.page.fill("#text", "fd 2");
  await stores(busy, ["fd 2"]);
  await busy.page.close();
  await idle.page.reload();
  await idle.settled();
  await idle.page.goto("about:blank");
  assert.equal(await (await user.visit(await user.serve([path]))).text(), "fd 2");
});

padTest("two tabs with changes have a draft each, and a later tab is offered both", async (first, user) => {
  const second = await user.visit(first.server);
  await first.page.fill("#text", "fd 2");
  await stores(first, ["fd 2"]);
  await second.page.fill("#text", "fd 3");
  await stores(first, ["fd 2", "fd 3"]);
  await first.page.reload();
  await first.holds("fd 2");
  await stores(first, ["fd 2", "fd 3"]);
  await first.page.close();
  await second.page.close();

  const third = await user.visit(first.server);
  const shown = await third.text();
  const other = shown === "fd 2" ? "fd 3" : "fd 2";
  await third.page.click("#drafts-button");
  await third.page.locator("#drafts button", { hasText: other }).click();
  await third.holds(other);
  await third.page.fill("#text", "fd 4");
  await stores(third, [shown, "fd 4"]);
  await third.page.click("#drafts-button");
  await third.page.locator("#drafts button", { hasText: "Discard" }).click();
  await third.page.click("#question-yes");
  await stores(third, ["fd 4"]);
});

fileTest("a tab that reverts another's text does not leave that one without a draft", async (first, _, user) => {
  await first.page.fill("#text", "fd 2");
  await stores(first, ["fd 2"]);
  const second = await user.visit(first.server);
  await second.page.click("#revert");
  const kept = second.page.waitForResponse("**/keep");
  await second.page.click("#question-yes");
  await kept;
  await stores(first, ["fd 2"]);
});

for (const store of ["localStorage", "sessionStorage"]) {
  test(`a draft that release 1.0 left in ${store} is picked up`, async (t) => {
    const user = await User.of(t);
    const path = join(user.folder, "old.tkom");
    await writeFile(path, "print(1);");
    const server = await user.serve([path]);
    const text = 'print("żółw " + input(""));';
    const old = {
      name: "old.tkom",
      language: "tkom",
      text,
      isUnsaved: true,
      isForeign: false,
      version: "0",
      input: "7",
    };
    const seed = ([store, key, old]) => globalThis[store].setItem(key, JSON.stringify(old));
    await user.context.addInitScript(seed, [store, `leonapad:${path}`, old]);
    const pad = await user.visit(server);
    assert.equal(await pad.text(), text);
    await pad.shows("#output", "żółw 7");
    await stores(pad, [text]);
  });
}

padTest("without a file, text survives a restart, and Save downloads it", async (pad, user) => {
  await pad.run("hogo", "forward 5");
  await stores(pad, ["forward 5"]);
  await pad.page.close();
  const next = await user.visit(await pad.server.restart());
  await next.shows("#status", /^1 segment /);
  const { name, bytes } = await next.download(() => next.page.click("#save"));
  assert.deepEqual([name, bytes.toString()], ["untitled.hogo", "forward 5"]);
  await next.page.reload();
  await next.holds("forward 5");
  await stores(next, ["forward 5"]);
});

fileTest("a stopped server is shown for good, with a download and a warning before leaving", async (pad) => {
  const { page } = pad;
  await page.clock.install();
  await page.fill("#text", "fd 2");
  await eventually(async () => assert.equal(await warnsOnLeaving(pad), false));
  await pad.server.stop();
  await pad.shows("#offline", "Nothing is lost");
  await page.fill("#text", "fd 3");
  await page.clock.fastForward(60_000);
  await pad.shows("#offline", "kept nowhere");
  assert.ok(await warnsOnLeaving(pad));

  await page.click("#save");
  await pad.shows("dialog", "mine.turtle was not saved");
  await page.keyboard.press("Escape");
  const { name, bytes } = await pad.download(() => page.click("#offline button"));
  assert.deepEqual([name, bytes.toString()], ["mine.turtle", "fd 3"]);
  assert.equal(await warnsOnLeaving(pad), false);

  await page.fill("#text", "fd 4");
  const asked = once(page, "dialog");
  await page.close({ runBeforeUnload: true });
  const [dialog] = await asked;
  assert.equal(dialog.type(), "beforeunload");
  await dialog.accept();
});

fileTest("a state folder that cannot be written is reported", async (pad) => {
  await mkdir(pad.server.stateFolder);
  await writeFile(join(pad.server.stateFolder, "leonapad"), "in the way");
  await pad.page.fill("#text", "fd 2");
  await pad.shows("#unkept", "cannot be kept");
  assert.ok(await warnsOnLeaving(pad));
});

padTest("text outlives a crash of its tab", async (pad, user) => {
  await pad.page.fill("#text", "FORW 77.");
  await stores(pad, ["FORW 77."]);
  const session = await user.context.newCDPSession(pad.page);
  const crashed = once(pad.page, "crash");
  session.send("Page.crash").catch(() => {});
  await crashed;
  await (await user.visit(pad.server)).holds("FORW 77.");
});

pageTest("a draft is found where the first release of the page has left it", async (pad, user) => {
  const contents = { name: "a.logo", language: "logo", text: "print 7", input: "", isForeign: false, version: null };
  const id = "0123456789abcdef0123456789abcdef";
  const draft = JSON.stringify({ id, revision: 3, milliseconds: 1, contents });
  await pad.page.evaluate(([key, draft]) => localStorage.setItem(key, draft), [`leonapad-draft:${id}`, draft]);
  await pad.page.evaluate(() => localStorage.setItem("leonapad-draft:damaged", "{"));
  await (await user.visit(pad.server)).shows("#output", "7");
});

pageTest("full storage is reported with a download, until there is room again", async (pad) => {
  const { page } = pad;
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller one may fit.
      }
    }
  });
  await page.fill("#text", "FORW 2.");
  await pad.shows("#unkept", "storage is full");
  assert.ok(await warnsOnLeaving(pad));
  assert.equal((await pad.download(() => page.click("#unkept button"))).bytes.toString(), "FORW 2.");
  await page.evaluate(() => localStorage.clear());
  await page.locator("#unkept").waitFor({ state: "detached" });
  await stores(pad, ["FORW 2."]);
});

pageTest("with storage denied the pad works, and says that it keeps nothing", async ({ server }, user) => {
  await user.context.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const store of ["localStorage", "sessionStorage"]) Object.defineProperty(globalThis, store, { get });
  });
  const pad = await user.visit(server);
  await pad.run("logo", "print 3");
  await pad.shows("#output", "3");
  await pad.shows("#unkept", "store nothing");
  assert.ok(await warnsOnLeaving(pad));
});
