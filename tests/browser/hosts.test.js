// The pad in one file does what the served one does, within what a browser allows.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";

import { PAGE_FILE, ROOT } from "./hosts.js";
import { BLACK, pageTest } from "./suite.js";

/** @import { Pad } from "./pad.js" */

/**
 * @param {Pad} pad
 * @param {string} name
 * @returns {Promise<Record<string, string>>} All that the pad makes of an example.
 */
async function resultsOf(pad, name) {
  const { page } = pad;
  await pad.openExample(name);
  await pad.shows("#name", name);
  await page.locator("body:not(.outdated)").waitFor();
  await pad.settled();
  const results = {
    segments: (await page.textContent("#status")).split("·")[0],
    bytecode: await page.textContent("#bytecode"),
    output: await page.textContent("#output"),
    canvas: await page.locator("#canvas").evaluate((canvas) => canvas.toDataURL()),
  };
  for (const format of ["lbc", "png", "svg"]) {
    await page.click("#export-button");
    await page.fill("#export-width", "200");
    results[format] = (await pad.download(() => page.click(`#export [value=${format}]`))).bytes.toString("base64");
  }
  return results;
}

pageTest(
  "every example gives the same bytes on both hosts",
  async (local, user) => {
    const served = await user.visit(await user.serve());
    for (const { page } of [local, served]) {
      await page.selectOption("#language", "logo");
      await page.fill("#seed", "12345678901234567890");
      await page.press("#seed", "Enter");
    }
    const names = (await readdir(join(ROOT, "examples"))).filter((name) => !/\.(md|rs)$/.test(name));
    assert.ok(names.length > 20);
    for (const name of names) {
      const [found, expected] = [await resultsOf(local, name), await resultsOf(served, name)];
      for (const part in expected) assert.ok(found[part] === expected[part], `the ${part} of ${name} differs`);
    }
  },
  { offline: false },
);

pageTest(
  "it works from a static host, and asks that for nothing more",
  async (_, user) => {
    const requests = [];
    const file = await readFile(PAGE_FILE);
    const host = createServer((request, response) => {
      requests.push(request.url);
      response.writeHead(200, { "content-type": "text/html" }).end(file);
    });
    await once(host.listen(0, "127.0.0.1").unref(), "listening");
    const address = `http://127.0.0.1:${host.address().port}/class/turtle.html`;
    const pad = await user.visit(Object.assign(user.pageFile(), { address }));
    await pad.page.click("#examples-button");
    await pad.page.waitForFunction(() => document.querySelector("#examples img").naturalWidth > 0);
    host.close();
    assert.deepEqual(requests, ["/class/turtle.html"]);
  },
  { offline: false },
);

pageTest("its policy lets no other script run, and no request out", async (pad) => {
  const outcomes = await pad.page.evaluate(async () => {
    const attempt = (act) =>
      Promise.resolve()
        .then(act)
        .then(
          () => "done",
          () => "refused",
        );
    return [
      await attempt(() => (document.createElement("script").text = "1")),
      await attempt(() => (document.body.innerHTML = "<b>")),
      await attempt(() => fetch("data:,x")),
    ];
  });
  assert.deepEqual(outcomes, ["refused", "refused", "refused"]);
  await pad.page.close();
  pad.faults.length = 0;
});

const GREEDY = {
  "calls without end": ["logo", "to f :n\nop 1 + f :n + 1\nend\nfd 50 print f 1"],
  "a list without end": ["logo", 'fd 50 make "l [] forever [make "l fput array 100000 :l]'],
  "an array that 32 bits cannot count": ["logo", "fd 50 show array 4294967297"],
  "a word without end": ["logo", 'fd 50 make "w "a forever [make "w word :w :w]'],
  "a string without end": ["tkom", 'Turtle().forward(50); s = "a"; while (true) { s = s + s; }'],
};

for (const [name, [language, text]] of Object.entries(GREEDY)) {
  pageTest(`${name} is a LimitError, the drawing stays, and the next run works`, async (pad) => {
    await pad.run(language, text);
    await pad.shows(".problem", "LimitError");
    assert.ok((await pad.ink(BLACK)).pixels > 10);
    await pad.run(language, "print(1);");
    await pad.shows("#output", /^1\s*$/);
  });
}

pageTest("a browser that gives little memory makes a LimitError of that too", async ({ server }, user) => {
  // The engine says how much it may take, so this copy of it is told to take less.
  await user.context.addInitScript(() => {
    const compile = WebAssembly.compile;
    WebAssembly.compile = (buffer) => {
      const bytes = new Uint8Array(buffer);
      const gibibyte = [0x80, 0x80, 0x01];
      const memorySection = bytes.findIndex(
        (_, at) =>
          bytes[at] === 5 &&
          bytes[at + 2] === 1 &&
          bytes[at + 3] === 1 &&
          gibibyte.every((byte, index) => bytes[at + bytes[at + 1] - 1 + index] === byte),
      );
      bytes.set([0x80, 0x8c, 0x00], memorySection + bytes[memorySection + 1] - 1);
      return compile(bytes);
    };
  });
  const pad = await user.visit(server);
  await pad.run("logo", 'fd 50 wait 1 make "l [] forever [make "l fput array 100000 :l]');
  await pad.shows(".problem", /LimitError.*more memory than this browser gives/i);
  assert.ok((await pad.ink(BLACK)).pixels > 10);
  await pad.run("logo", "print 1");
  await pad.shows("#output", /^1\s*$/);
});

pageTest("code that is nested as deeply as can be runs or is a LimitError", async (pad) => {
  for (const depth of [50, 900, 100_000]) {
    await pad.run("logo", `print ${"(".repeat(depth)}1${")".repeat(depth)}`);
    await pad.shows(depth === 50 ? "#output" : "#output, .problem", /^1\s*$|LimitError/);
  }
  await pad.run("logo", "print 2");
  await pad.shows("#output", /^2\s*$/);
});
