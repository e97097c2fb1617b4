// Play, pause and the slider: the drawing as it is made. A few segments are each traced by the turtle; many go by in
// leaps.

import { between } from "./camera.js";
import { byId, caption, onClick } from "./dom.js";
import { count } from "./panels.js";

/** @import { Frame, Stroke } from "./server.js" */
/** @import { Stage } from "./stage.js" */

const SLIDER_STEPS = 1000n;
/** At normal speed a segment takes this long, unless the whole would then take longer than `LONGEST`. */
const SEGMENT_TIME = 450;
const LONGEST = 12_000;
/** A segment that takes less time than this is not worth tracing. */
const SHORTEST_TRACE = 60;
/** The part of a segment's time in which the turtle turns, and gets to its start. */
const APPROACH = 0.3;

/** @returns {Promise<number>} */
const nextPaint = () => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));

export class Playback {
  #button = byId("play", HTMLButtonElement);
  #slider = byId("position", HTMLInputElement);
  #speed = byId("speed", HTMLSelectElement);
  #total = 0n;
  /** Goes up at each pause, which tells a loop that is under way to end. */
  #take = 0;
  #stage;
  #onLine;

  /**
   * @param {Stage} stage
   * @param {(line: number | null) => void} onLine Told which line of the source drew the current segment.
   */
  constructor(stage, onLine) {
    this.#stage = stage;
    this.#onLine = onLine;
    stage.onShow = (frame) => this.#describe(stage.position === null ? null : BigInt(frame.segments), frame.last);
    onClick("play", () => this.toggle());
    this.#slider.addEventListener("input", () => {
      const position = (this.#total * BigInt(this.#slider.value)) / BigInt(this.#slider.max);
      this.pause();
      this.#seek(position);
      stage.refresh();
    });
  }

  /** @param {bigint} total The segments of a new run. */
  load(total) {
    this.#total = total;
    this.#button.disabled = this.#slider.disabled = total === 0n;
    this.#slider.max = String(total < SLIDER_STEPS ? total || 1n : SLIDER_STEPS);
    this.#moveTo(total);
  }

  toggle() {
    if (this.#stage.isPlaying) this.pause();
    else if (this.#total > 0n && !this.#stage.isRunning) void this.#play();
  }

  pause() {
    if (!this.#stage.isPlaying) return;
    this.#take++;
    this.#setPlaying(false);
    this.#stage.cancel();
    this.#stage.refresh();
  }

  async #play() {
    const [stage, take] = [this.#stage, this.#take];
    this.#setPlaying(true);
    let position = stage.position ?? 0n;
    let coming = stage.frameAt(position);
    let [isTraced, time] = [false, performance.now()];
    for (;;) {
      const frame = await coming;
      if (take !== this.#take) return;
      if (!frame) break;
      const [shown, traces, now] = [position, isTraced, performance.now()];
      const pace = Math.min(SEGMENT_TIME, LONGEST / Number(this.#total)) / Number(this.#speed.value);
      isTraced = pace >= SHORTEST_TRACE;
      const leap = isTraced ? 1 : Math.max(1, Math.round((now - time) / pace));
      [position, time] = [shown + BigInt(leap), now];
      if (position > this.#total) position = this.#total;
      // The next picture is drawn while this one's segment is traced.
      if (shown < this.#total) coming = stage.frameAt(position);
      if (traces) await this.#trace(frame, pace, take);
      else await until(now + Math.min(pace, SHORTEST_TRACE));
      if (take !== this.#take) return;
      this.#moveTo(shown);
      stage.show(frame);
      if (shown === this.#total) break;
    }
    this.pause();
  }

  /**
   * Walks the turtle along the last segment of a frame, over the picture before it.
   * @param {Frame} frame
   * @param {number} duration
   * @param {number} take
   */
  async #trace({ last, segments }, duration, take) {
    const { paper } = this.#stage;
    const [start, began] = [paper.turtle, performance.now()];
    if (!last || !start) return;
    this.#describe(BigInt(segments), last);
    const turn = ((last.heading - start.heading + 540) % 360) - 180;
    const approach = turn === 0 && start.x === last.from.x && start.y === last.from.y ? 0 : APPROACH;
    for (let part = 0; part < 1 && take === this.#take; part = ((await nextPaint()) - began) / duration) {
      if (part < approach) {
        paper.turtle = {
          ...between(start, last.from, part / approach),
          heading: start.heading + (turn * part) / approach,
        };
      } else {
        const to = between(last.from, last.to, (part - approach) / (1 - approach));
        paper.turtle = { ...to, heading: last.heading };
        paper.stroke = { ...last, to };
      }
      paper.paint();
    }
  }

  /** @param {bigint} position */
  #moveTo(position) {
    this.#seek(position);
    this.#slider.value = this.#total ? String((position * BigInt(this.#slider.max)) / this.#total) : "0";
  }

  /** @param {bigint} position */
  #seek(position) {
    this.#stage.position = position < this.#total ? position : null;
    this.#slider.ariaValueText = `${count(position)} of ${count(this.#total)}`;
  }

  /**
   * @param {bigint | null} position
   * @param {Stroke | null} last
   */
  #describe(position, last) {
    const line = position === null ? null : (last?.line ?? null);
    const place = line === null ? "" : ` · line ${line}`;
    caption("moment", position === null ? null : `Segment ${count(position)} of ${count(this.#total)}${place}`);
    this.#onLine(line);
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.#stage.isPlaying = isPlaying;
    this.#button.classList.toggle("playing", isPlaying);
    this.#button.ariaLabel = isPlaying ? "Pause" : "Play";
  }
}

/**
 * Waits for the first paint after a time.
 * @param {number} time
 */
async function until(time) {
  while ((await nextPaint()) < time);
}
