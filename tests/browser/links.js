// Makes and reads links as `docs/sharing.md` says, with none of the page's code, and opens them.

import { deflateRawSync, gzipSync, inflateRawSync } from "node:zlib";

import { eventually, Pad } from "./pad.js";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const DIGITS_FOR_BYTES = [0, 2, 3, 5, 6, 7];

export const PLAIN = { name: "shared.logo", language: "logo", text: "fd 10 rt 90 fd 10", seed: "5" };

/**
 * @param {Buffer} deflated
 * @returns {string}
 */
export function fragmentOfBytes(deflated) {
  // A gzip file ends with the CRC-32 of its contents, low byte first, and their length.
  const bytes = Buffer.concat([gzipSync(deflated).subarray(-8, -4).reverse(), deflated]);
  let digits = "";
  for (let at = 0; at < bytes.length; at += 5) {
    const length = Math.min(5, bytes.length - at);
    const number = bytes.readUIntBE(at, length);
    for (let place = DIGITS_FOR_BYTES[length] - 1; place >= 0; place--) {
      digits += DIGITS[Math.floor(number / 62 ** place) % 62];
    }
  }
  return `leona1-${digits.length}-${digits}`;
}

/** @type {(fields: unknown) => string} */
export const fragmentOf = (fields) => fragmentOfBytes(deflateRawSync(JSON.stringify(fields)));

/** @param {string} link */
export function fieldsOf(link) {
  const digits = link.split("-").at(-1);
  const groups = digits.match(/.{1,7}/g).map((group) => {
    const bytes = Buffer.alloc(DIGITS_FOR_BYTES.indexOf(group.length));
    const number = [...group].reduce((number, digit) => number * 62 + DIGITS.indexOf(digit), 0);
    bytes.writeUIntBE(number, 0, bytes.length);
    return bytes;
  });
  return JSON.parse(inflateRawSync(Buffer.concat(groups).subarray(4)));
}

/**
 * @param {Pad} pad
 * @returns {Promise<string>} The link that the open Share menu shows.
 */
export async function offeredLink(pad) {
  await pad.shows("#share-status", /copied|Copy the link/);
  return pad.page.inputValue("#share-link");
}

/**
 * @param {Pad} pad
 * @returns {Promise<string>} The fragment of the link that Share gives.
 */
export async function share(pad) {
  await pad.page.click("#share-button");
  const link = await offeredLink(pad);
  await pad.page.keyboard.press("Escape");
  return link.split("#").at(-1);
}

/**
 * Enters a link in the address bar of a tab that is open.
 * @param {Pad} pad
 * @param {string} fragment
 */
export async function enter({ page }, fragment) {
  await page.evaluate((fragment) => (location.hash = fragment), fragment);
}

/**
 * Follows a link in a new tab.
 * @param {Pad} pad Another tab, which answers for the new one's faults.
 * @param {string} fragment
 * @returns {Promise<Pad>}
 */
export async function follow(pad, fragment) {
  const tab = new Pad(await pad.page.context().newPage(), pad.server);
  tab.faults = pad.faults;
  await tab.page.goto(`${pad.page.url().split("#")[0]}#${fragment}`);
  return tab;
}

/** @param {Pad} pad Waits until its address bar holds no link. */
export async function hasNoLink({ page }) {
  await eventually(async () => {
    if ((await page.evaluate(() => location.href)).includes("#")) throw new Error("the address bar holds a link");
  });
}
