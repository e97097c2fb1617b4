// Shows over the canvas what Check has found: the verdict, its reason, and a picture of where the drawings differ.

import { byId, capitalised, element, prose } from "../dom.js";

/** @import { Grade } from "../protocol.js" */

const HEADINGS = {
  right: "Right",
  wrong: "Wrong",
  empty: "Empty",
  "compile-error": "Compile error",
  "run-error": "Run error",
  limit: "Limit",
  unreadable: "Unreadable",
};

/** @param {Grade} grade */
export function showVerdict({ verdict, why, image }) {
  const box = byId("verdict", HTMLElement);
  box.dataset.verdict = verdict;
  box.classList.remove("aged");
  box.hidden = false;
  byId("verdict-text", HTMLElement).replaceChildren(
    element("strong", "", `${HEADINGS[verdict]}. `),
    element("span", "", ...prose(capitalised(why))),
  );
  showOverlay(verdict === "right" ? null : image);
  box.scrollIntoView({ block: "nearest" });
}

/** The pupil has gone on, and needs the canvas back. The reason stays, since it says what to mend. */
export function ageVerdict() {
  byId("verdict", HTMLElement).classList.add("aged");
  showOverlay(null);
}

export function hideVerdict() {
  byId("verdict", HTMLElement).hidden = true;
  showOverlay(null);
}

/** @param {ImageBitmap | null} image */
function showOverlay(image) {
  const place = byId("overlay", HTMLElement);
  byId("differences", HTMLElement).hidden = !image;
  place.replaceChildren();
  if (!image) return;
  const canvas = Object.assign(element("canvas", ""), { width: image.width, height: image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  image.close();
  place.append(canvas);
}
