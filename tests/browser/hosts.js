// The page's two hosts, as a test starts and inspects them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

/** @import { BrowserContext } from "playwright-core" */

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const PROGRAM = process.env.LEONAPAD ?? join(ROOT, "target/debug/leonapad");
export const PAGE_FILE = resolve(process.env.LEONAPAD_HTML ?? join(ROOT, "target/leonapad.html"));
/** A file that is named must be there. Otherwise the tests of this host are skipped until it has been built. */
export const HAS_PAGE_FILE = "LEONAPAD_HTML" in process.env || existsSync(PAGE_FILE);

/** @typedef {Server | PageFile} Host */

/** A running leonapad. */
export class Server {
  /**
   * @param {string[]} args
   * @param {string} stateFolder Where it keeps its drafts.
   * @returns {Promise<Server>}
   */
  static async start(args, stateFolder) {
    const env = { ...process.env, XDG_STATE_HOME: stateFolder };
    const child = spawn(PROGRAM, ["--no-open", ...args], { env, stdio: ["ignore", "pipe", "inherit"] });
    await once(child, "spawn");
    const { value: address } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    return Object.assign(new Server(), { child, address, args, stateFolder });
  }

  /** @param {string} url Whether the page may ask for it. */
  owns(url) {
    return new URL(url).origin === new URL(this.address).origin;
  }

  async stop() {
    if (this.child.kill()) await once(this.child, "exit");
  }

  /** @returns {Promise<Server>} Itself, at a new address. */
  async restart() {
    await this.stop();
    return Object.assign(this, await Server.start(this.args, this.stateFolder));
  }

  /** @returns {Promise<string[]>} The texts of the drafts that it has stored, in order. */
  async drafts() {
    const names = await readdir(this.stateFolder, { recursive: true });
    const paths = names.filter((name) => name.endsWith(".json")).map((name) => join(this.stateFolder, name));
    const drafts = await Promise.all(paths.map((path) => readFile(path, "utf8")));
    return drafts.map((draft) => JSON.parse(draft).contents.text).sort();
  }
}

/** The pad in one file, opened as by a double click. */
export class PageFile {
  address = pathToFileURL(PAGE_FILE).href;

  /**
   * @param {BrowserContext} context Where it keeps its drafts.
   * @param {string} folder For scratch files.
   */
  constructor(context, folder) {
    this.context = context;
    this.folder = folder;
  }

  /** @param {string} url Whether the page may ask for it. */
  owns(url) {
    return url.split("#")[0] === this.address || /^(blob|data):/.test(url);
  }

  /** @returns {Promise<PageFile>} */
  async restart() {
    return this;
  }

  /** @returns {Promise<string[]>} The texts of the drafts that it has stored, in order. */
  async drafts() {
    // Chromium gives all local files one storage.
    const blank = join(this.folder, "blank.html");
    await writeFile(blank, "");
    const page = await this.context.newPage();
    await page.goto(pathToFileURL(blank).href);
    const stored = await page.evaluate(() => Object.entries(localStorage));
    await page.close();
    const drafts = stored.filter(([key]) => key.startsWith("leonapad-draft:"));
    return drafts.map(([, draft]) => JSON.parse(draft).contents.text).sort();
  }
}
