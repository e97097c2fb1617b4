// A seed is a whole number below 2^64. That is too large for a JavaScript number, so it is kept as its digits.

const LARGEST_SEED = 2n ** 64n - 1n;

export const SEED_RULE = `A seed is a whole number from 0 to ${LARGEST_SEED.toLocaleString("en")}`;

/**
 * @param {unknown} value
 * @returns {value is string}
 */
export function isSeed(value) {
  return typeof value === "string" && /^\d{1,20}$/.test(value) && BigInt(value) <= LARGEST_SEED;
}

/** @returns {string} Short enough to copy from a blackboard. */
export function rolledSeed() {
  return String(100_000 + Math.floor(Math.random() * 900_000));
}
