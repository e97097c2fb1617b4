// Packs a value into the fragment of a link, and unpacks it. `docs/sharing.md` gives the format. Links outlive
// releases, so what version 1 means must never change.

import { fromBase62, toBase62 } from "./base62.js";

const MARK = "leona";
const VERSION = 1;
const CHECKSUM_BYTES = 4;

/** The bytes of a program. `engine/limits.rs` has the same number. */
export const MAX_PROGRAM = 2 << 20;
/** Leaves room for a model, and for the escapes of JSON. */
const MAX_UNPACKED = 8 * MAX_PROGRAM;
/** The characters of a fragment. Some browsers take no longer address. */
const MAX_FRAGMENT = 1_000_000;

/** A link cannot be made or opened. The message is a whole sentence. */
export class LinkError extends Error {}

/**
 * @param {string} [fault]
 * @returns {LinkError}
 */
export function damaged(fault = "some of its characters have changed") {
  return new LinkError(`This link is damaged: ${fault}. Ask for it again.`);
}

/** @returns {LinkError} */
export function tooLarge() {
  return new LinkError(`This link holds more than ${MAX_PROGRAM >> 20} MiB, which is the limit on a program.`);
}

/**
 * @param {string} detail
 * @returns {LinkError}
 */
function cutShort(detail) {
  return new LinkError(`This link is cut short: ${detail}. Copy all of it, or ask for it again.`);
}

/**
 * @param {unknown} value
 * @returns {Promise<string>} Without the `#`.
 */
export async function pack(value) {
  const stream = new Blob([JSON.stringify(value)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const deflated = new Uint8Array(await new Response(stream).arrayBuffer());
  const bytes = new Uint8Array(CHECKSUM_BYTES + deflated.length);
  new DataView(bytes.buffer).setUint32(0, crc32(deflated));
  bytes.set(deflated, CHECKSUM_BYTES);
  const digits = toBase62(bytes);
  const fragment = `${MARK}${VERSION}-${digits.length}-${digits}`;
  if (fragment.length > MAX_FRAGMENT) throw new LinkError("This is too long for a link. Save it, and send the file.");
  return fragment;
}

/**
 * @param {string} link A whole link, or its fragment.
 * @returns {Promise<unknown>}
 */
export async function unpack(link) {
  const bytes = fromBase62(digitsIn(unbroken(link).replace(/^[^#]*#/, "")));
  if (!bytes || bytes.length <= CHECKSUM_BYTES) throw damaged();
  const deflated = bytes.subarray(CHECKSUM_BYTES);
  if (new DataView(bytes.buffer).getUint32(0) !== crc32(deflated)) throw damaged();
  try {
    return JSON.parse(await inflate(deflated));
  } catch (error) {
    throw error instanceof LinkError ? error : damaged("it cannot be unpacked");
  }
}

/**
 * @param {string} text
 * @returns {boolean} Whether it is a link and nothing else, whole or not.
 */
export function isLink(text) {
  return /^((https?|file):[^#]*#|#)?leona\d+-\d+-[\w%-]*\W{0,2}$/.test(unbroken(text));
}

/**
 * Mail breaks a long link into lines, and starts each with `>` in a reply. A browser then escapes those characters.
 * @param {string} link
 * @returns {string}
 */
function unbroken(link) {
  return link.replace(/[\s>\u00AD\u200B]|%(20|0A|0D|3E|C2%AD|E2%80%8B)/gi, "").replace(/^[<"(]/, "");
}

/**
 * @param {string} fragment
 * @returns {string} As many digits as it says that it has. What follows them is the end of someone's sentence.
 */
function digitsIn(fragment) {
  const [, version, count, rest] = /^leona(\d+)(?:-(\d+)-(.*))?/.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new LinkError("This link was made by a newer leonapad, or is damaged. Open it in the newest one.");
  }
  if (MARK.startsWith(fragment) || /^leona1(-\d*)?$/.test(fragment)) throw cutShort("only its start is there");
  if (Number(version) !== VERSION || count === undefined) throw damaged(`it has no \`#${MARK}${VERSION}-\` part`);
  if (Number(count) > MAX_UNPACKED) throw tooLarge();
  const missing = Number(count) - rest.length;
  if (missing > 0)
    throw cutShort(`${missing.toLocaleString("en")} of its characters ${missing > 1 ? "are" : "is"} missing`);
  return rest.slice(0, Number(count));
}

/**
 * @param {Uint8Array<ArrayBuffer>} deflated
 * @returns {Promise<string>}
 */
async function inflate(deflated) {
  const reader = inSlices(deflated).pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const parts = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MAX_UNPACKED) {
      await reader.cancel();
      throw tooLarge();
    }
    parts.push(part.value);
  }
  return new TextDecoder("utf-8", { fatal: true }).decode(await new Blob(parts).arrayBuffer());
}

/**
 * A browser inflates all that it is given at once, and a byte may grow a thousandfold. So it is given little at a time.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {ReadableStream<BufferSource>}
 */
function inSlices(bytes) {
  const SLICE = 1024;
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      controller.enqueue(bytes.subarray(at, at + SLICE));
      at += SLICE;
      if (at >= bytes.length) controller.close();
    },
  });
}

/**
 * The checksum of zlib and PNG.
 * @param {Uint8Array} bytes
 * @returns {number}
 */
function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
