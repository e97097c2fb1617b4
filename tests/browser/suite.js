// Declares tests that share one browser, and that each have a pad of their own.

import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { HAS_PAGE_FILE, PageFile, Server } from "./hosts.js";
import { launchBrowser, Pad, scratch } from "./pad.js";

/** @import { Browser, BrowserContext, BrowserContextOptions } from "playwright-core" */
/** @import { TestContext } from "node:test" */
/** @import { Host } from "./hosts.js" */

export const BLUE = [0, 0, 255];
export const BLACK = [0, 0, 0];
export const TURTLE = [27, 127, 75];
export const SQUARE = 'DOWN.\nREP 2 "\nFORW 10. LEFT 90.\nFORW 10. LEFT 90."';

/** @type {Browser} */
let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser?.close());

/**
 * @param {number} found
 * @param {number} expected
 */
export function assertNear(found, expected) {
  assert.ok(Math.abs(found - expected) <= 4, `${found} is not near ${expected}`);
}

/** One user's browser and state folder, with the servers and tabs that a test opens. All end with the test. */
export class User {
  /** @type {Server[]} */
  #servers = [];
  /** @type {Pad[]} */
  #tabs = [];

  /**
   * @param {TestContext} t The test fails if a page has had any fault.
   * @param {BrowserContextOptions} options
   * @returns {Promise<User>}
   */
  static async of(t, options = {}) {
    const user = new User();
    t.after(() => user.#leave());
    user.folder = await scratch(t);
    // With reduced motion, Run shows its drawing at once.
    const defaults = { viewport: { width: 1200, height: 760 }, reducedMotion: "reduce" };
    /** @type {BrowserContext} */
    user.context = await browser.newContext({ ...defaults, ...options });
    return user;
  }

  /**
   * @param {string[]} args
   * @returns {Promise<Server>}
   */
  async serve(args = []) {
    const server = await Server.start(["--timeout", "3600", ...args], join(this.folder, "state"));
    this.#servers.push(server);
    return server;
  }

  /** @returns {PageFile} */
  pageFile() {
    return new PageFile(this.context, this.folder);
  }

  /**
   * @param {Host} server
   * @returns {Promise<Pad>}
   */
  async visit(server) {
    const pad = await Pad.open(this.context, server);
    this.#tabs.push(pad);
    return pad;
  }

  async #leave() {
    await this.context?.close();
    await Promise.all(this.#servers.map((server) => server.stop()));
    assert.deepEqual(
      this.#tabs.flatMap((pad) => pad.faults),
      [],
    );
  }
}

/**
 * A test of both hosts.
 * @param {string} name
 * @param {(pad: Pad, user: User) => Promise<void>} body
 * @param {BrowserContextOptions} options
 */
export function padTest(name, body, options = {}) {
  serverTest(name, body, options);
  pageTest(name, body, options);
}

/** @type {typeof padTest} */
export function serverTest(name, body, options = {}) {
  test(`${name} [server]`, async (t) => {
    const user = await User.of(t, options);
    await body(await user.visit(await user.serve()), user);
  });
}

/** @type {typeof padTest} */
export function pageTest(name, body, options = {}) {
  test(`${name} [page]`, { skip: !HAS_PAGE_FILE && "scripts/page has not been run" }, async (t) => {
    const user = await User.of(t, { offline: true, ...options });
    await body(await user.visit(user.pageFile()), user);
  });
}

/**
 * A test of a pad that edits `mine.turtle`, which holds `fd 1`.
 * @param {string} name
 * @param {(pad: Pad, path: string, user: User) => Promise<void>} body
 */
export function fileTest(name, body) {
  test(name, async (t) => {
    const user = await User.of(t);
    const path = join(user.folder, "mine.turtle");
    await writeFile(path, "fd 1");
    await body(await user.visit(await user.serve([path])), path, user);
  });
}
