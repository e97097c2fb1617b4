// The divider between the two panes, which is moved by dragging or by the arrow keys.

import { byId } from "./dom.js";

/** In hundredths of the window's width. */
const KEY_STEP = 5;

export function attachDivider() {
  const divider = byId("divider", HTMLElement);
  /** @param {number} percent */
  const moveTo = (percent) => {
    const share = Math.max(Number(divider.ariaValueMin), Math.min(Number(divider.ariaValueMax), percent));
    divider.ariaValueNow = share.toFixed(0);
    document.body.style.setProperty("--divide", `${share}vw`);
  };
  divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
  divider.addEventListener("pointermove", (event) => {
    if (divider.hasPointerCapture(event.pointerId)) moveTo((100 * event.clientX) / innerWidth);
  });
  divider.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key];
    if (step) moveTo(Number(divider.ariaValueNow) + step);
  });
}
