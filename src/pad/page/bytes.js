// The bodies of requests and answers.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

const LINE_END = 10;

/**
 * Half a surrogate pair has no UTF-8, and would have the whole request refused. So it is replaced.
 * @param {unknown} fields
 * @returns {Bytes}
 */
export function encodeJson(fields) {
  const json = JSON.stringify(fields, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  return new TextEncoder().encode(json);
}

/**
 * @param {Bytes} bytes
 * @returns {any}
 */
export function decodeJson(bytes) {
  return JSON.parse(new TextDecoder().decode(bytes));
}

/**
 * @param {Bytes} bytes One line of JSON, and then a file.
 * @returns {{ header: any, file: Bytes }}
 */
export function splitAnswer(bytes) {
  const lineEnd = bytes.indexOf(LINE_END);
  return { header: decodeJson(bytes.subarray(0, lineEnd)), file: bytes.subarray(lineEnd + 1) };
}
