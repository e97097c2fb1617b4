// Finds the other programs of the build that is being tested.

import { dirname, join } from "node:path";

import { PROGRAM } from "./hosts.js";

/**
 * @param {string} name
 * @returns {string} Its path, beside leonapad's.
 */
export function programCalled(name) {
  return join(dirname(PROGRAM), name);
}
