// Shows the turtle's state, the variables and the calls in progress after a command.

import { byId, element } from "../dom.js";
import { coordinates, heading, rounded } from "./numbers.js";

/** @import { Axes, Frame, Step } from "../protocol.js" */

const PRECISION = 0.01;

/**
 * @param {string} name
 * @param {...(Node | string)} value
 * @returns {HTMLElement}
 */
function fact(name, ...value) {
  return element("div", "", element("dt", "", name), element("dd", "", ...value));
}

/**
 * @param {string} value
 * @returns {string} A long fraction loses its last digits, so that a call fits on one line.
 */
function shortened(value) {
  return value.replace(/^(-?\d+\.0*\d{3})\d{3,}$/, "$1…");
}

/**
 * @param {Step["calls"][number]} call
 * @returns {HTMLElement}
 */
function callItem({ procedure, arguments: given, from }) {
  const values = given.map(([name, value]) => `${name} = ${shortened(value)}`).join(", ");
  const call = element("code", "", element("b", "", procedure), values && ` (${values})`);
  return element("li", "", "in ", call, from ? ` from line ${from.line}` : "");
}

/**
 * @param {Frame | null} frame
 * @param {Axes} axes
 */
export function inspect(frame, axes) {
  byId("inspector", HTMLElement).hidden = !frame?.step;
  if (!frame?.step) return;
  const { pen, variables, calls, hasMoreCalls } = frame.step;
  const swatch = element("span", "swatch");
  swatch.style.background = pen.color;
  const width = pen.width === null ? "" : `, ${rounded(pen.width, PRECISION)} wide`;
  byId("turtle-state", HTMLElement).replaceChildren(
    fact("Turtle", coordinates(frame.turtle, PRECISION, axes)),
    fact("Heading", heading(frame.turtle.heading, axes)),
    fact("Pen", `${pen.isDown ? "down" : "up"}, `, swatch, pen.color + width),
  );
  byId("variables", HTMLElement).replaceChildren(...variables.map(([name, value]) => fact(name, value)));
  const more = hasMoreCalls ? [element("li", "", "…")] : [];
  byId("calls", HTMLElement).replaceChildren(...calls.map(callItem), ...more);
}
