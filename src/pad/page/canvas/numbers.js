// Coordinates and headings, as the program's own language counts them.

/** @import { Point } from "./camera.js" */
/** @import { Axes } from "../protocol.js" */

const DIRECTIONS = ["east", "north", "west", "south"];

/**
 * @param {number} value
 * @param {number} precision The smallest difference that must show.
 * @returns {string}
 */
export function rounded(value, precision) {
  const lastPlace = Math.floor(Math.log10(precision) + 1e-9);
  if (Math.abs(value) < 10 ** lastPlace / 2) return "0";
  const firstPlace = Math.floor(Math.log10(Math.abs(value)));
  const digits = Math.max(1, Math.min(16, firstPlace - Math.min(lastPlace, firstPlace < 7 ? 0 : lastPlace) + 1));
  const number = Number(value.toPrecision(digits));
  const text = lastPlace >= 5 && firstPlace >= 7 ? number.toExponential() : String(number);
  return text.replace("e+", "e").replace(/^-/, "−");
}

/**
 * @param {number} y
 * @param {Axes} axes
 * @returns {number}
 */
export function ownY(y, axes) {
  return axes === "screen" ? -y : y;
}

/**
 * @param {Point} point
 * @param {number} precision
 * @param {Axes} axes
 * @returns {string}
 */
export function coordinates({ x, y }, precision, axes) {
  return `x ${rounded(x, precision)}, y ${rounded(ownY(y, axes), precision)}`;
}

/**
 * @param {number} degrees Anticlockwise from east.
 * @param {Axes} axes
 * @returns {string}
 */
export function heading(degrees, axes) {
  const own = { math: degrees, compass: 450 - degrees, screen: 360 - degrees }[axes] % 360;
  const direction = DIRECTIONS[degrees / 90];
  return `${rounded(own, 0.01)}°${direction ? ` (${direction})` : ""}`;
}
