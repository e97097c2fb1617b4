// The seed of random numbers.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { eventually } from "./pad.js";
import { programCalled } from "./programs.js";
import { padTest } from "./suite.js";

const DICE = "print random 1000000000";

/** @param {import("./pad.js").Pad} pad */
async function printed(pad) {
  await pad.settled();
  return pad.page.textContent("#output");
}

padTest("the seed stays through edits, Run and a reload, until another is rolled or typed", async (pad) => {
  const { page } = pad;
  assert.ok(await page.isHidden("#seed"));
  await pad.run("logo", DICE);
  const [seed, number] = [await page.inputValue("#seed"), await printed(pad)];
  assert.match(number, /^\d+\n$/);
  await pad.run("logo", `${DICE} print "again`);
  assert.equal(await printed(pad), `${number}again\n`);
  await page.reload();
  assert.equal(await printed(pad), `${number}again\n`);
  assert.equal(await page.inputValue("#seed"), seed);

  await page.getByRole("button", { name: "Roll a new seed" }).click();
  assert.notEqual(await page.inputValue("#seed"), seed);
  await eventually(async () => assert.match(await printed(pad), new RegExp(`^(?!${number})\\d+\\nagain`)));
  await page.fill("#seed", seed);
  await eventually(async () => assert.equal(await printed(pad), `${number}again\n`));
});

padTest("what is no seed is refused, and the last seed stays", async (pad) => {
  const { page } = pad;
  await pad.run("logo", DICE);
  await page.fill("#seed", "7");
  for (const typed of ["", "-1", "1.5", "seven", "18446744073709551616"]) {
    await page.fill("#seed", typed);
    assert.equal(await page.getAttribute("#seed", "aria-invalid"), "true", typed);
    await page.press("#seed", "Enter");
    assert.equal(await page.inputValue("#seed"), "7");
  }
  await pad.shows("#notice", "from 0 to 18,446,744,073,709,551,615, so it stays 7");
});

padTest("leonavm gives the same numbers and the same drawing from the seed of an export", async (pad, user) => {
  const { page } = pad;
  const seed = "18446744073709551615";
  await pad.run("logo", `${DICE} repeat 9 [fd random 100 rt random 360]`);
  await page.fill("#seed", seed);
  /** @param {string} format */
  const exported = async (format) => {
    await page.click("#export-button");
    await page.fill("#export-width", "800");
    await page.fill("#export-height", "600");
    return pad.download(() => page.click(`#export [value=${format}]`));
  };
  const bytecode = await exported("lbc");
  assert.ok(bytecode.name.endsWith(`-seed-${seed}.lbc`), bytecode.name);
  const path = join(user.folder, bytecode.name);
  await writeFile(path, bytecode.bytes);
  /** @param {string[]} flags */
  const leonavm = (...flags) => execFileSync(programCalled("leonavm"), [path, "--seed", seed, ...flags]).toString();
  const number = leonavm("--quiet", "--size", "800x600", "--plot", `${path}.svg`);
  await eventually(async () => assert.equal(await printed(pad), number));
  assert.equal((await exported("plot")).bytes.toString(), await readFile(`${path}.svg`, "utf8"));
});
