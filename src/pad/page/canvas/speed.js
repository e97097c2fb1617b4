// The menu of speeds, for Play and for the walk after Run.

import { byId } from "../dom.js";

const INSTANT = "instant";
/** At normal speed a segment takes this many milliseconds, unless there are too many for that. */
const SEGMENT_TIME = 450;
/** How much faster than normal Play goes while the speed is instant. */
const FASTEST = 4;

export class Speed {
  #menu = byId("speed", HTMLSelectElement);

  /** Until the user chooses a speed, it follows the system's wish for reduced motion. */
  constructor() {
    const usual = this.#menu.value;
    const wish = matchMedia("(prefers-reduced-motion: reduce)");
    const heed = () => (this.#menu.value = wish.matches ? INSTANT : usual);
    heed();
    wish.addEventListener("change", heed);
    this.#menu.addEventListener("change", () => wish.removeEventListener("change", heed));
  }

  /** @returns {boolean} */
  get isInstant() {
    return this.#menu.value === INSTANT;
  }

  /** @returns {boolean} */
  get isByCommands() {
    return this.#menu.value.endsWith("/s");
  }

  /**
   * @param {number} segments
   * @param {number} longest The milliseconds that they may take in all, at normal speed.
   * @returns {number} The milliseconds for each command or segment.
   */
  pace(segments, longest) {
    const number = this.isInstant ? FASTEST : parseFloat(this.#menu.value);
    return (this.isByCommands ? 1000 : Math.min(SEGMENT_TIME, longest / segments)) / number;
  }
}
