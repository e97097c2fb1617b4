// Bytes as letters and digits alone. Chat programs take `_` for emphasis, and drop a `-` from the end of a link.

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** Five bytes make seven digits, and a shorter last group makes as few as will hold it. */
const GROUP_BYTES = 5;
const GROUP_DIGITS = 7;

/**
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function toBase62(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += GROUP_BYTES) {
    const group = bytes.subarray(at, at + GROUP_BYTES);
    const length = Math.ceil((group.length * GROUP_DIGITS) / GROUP_BYTES);
    const number = group.reduce((number, byte) => number * 256 + byte, 0);
    for (const digit of digitsOf(number, 62, length)) text += DIGITS[digit];
  }
  return text;
}

/**
 * @param {string} text
 * @returns {Uint8Array<ArrayBuffer> | null} `null` if no bytes are written so.
 */
export function fromBase62(text) {
  const bytes = new Uint8Array(Math.floor((text.length * GROUP_BYTES) / GROUP_DIGITS));
  for (let at = 0, filled = 0; filled < bytes.length; at += GROUP_DIGITS, filled += GROUP_BYTES) {
    const group = [...text.slice(at, at + GROUP_DIGITS)].map((digit) => DIGITS.indexOf(digit));
    const length = Math.min(GROUP_BYTES, bytes.length - filled);
    const number = group.reduce((number, digit) => number * 62 + digit, 0);
    if (group.includes(-1) || number >= 256 ** length) return null;
    bytes.set(digitsOf(number, 256, length), filled);
  }
  return bytes;
}

/**
 * @param {number} number
 * @param {number} base
 * @param {number} length
 * @returns {number[]} The most significant first.
 */
function digitsOf(number, base, length) {
  const digits = [];
  for (let rest = number; digits.length < length; rest = Math.floor(rest / base)) digits.unshift(rest % base);
  return digits;
}
