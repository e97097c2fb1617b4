// Play, pause, the slider and the step buttons: the drawing as it is made. Playback goes either by commands, at so
// many a second, or by segments, at a pace that gets through any drawing in seconds.

import { byId, caption, onClick } from "../dom.js";
import { count, showOutput } from "../panels.js";
import { animate, paintAfter } from "./animation.js";
import { inspect } from "./inspector.js";

/** @import { Frame, Moment, Place, Progress } from "../protocol.js" */
/** @import { Stage } from "./stage.js" */

const SLIDER_STEPS = 1000n;
/** At normal speed a segment takes this long, unless the whole would then take longer than `LONGEST`. */
const SEGMENT_TIME = 450;
const LONGEST = 12_000;
/** A move that takes less time than this is not worth animating. */
const SHORTEST_ANIMATION = 60;

export class Playback {
  #button = byId("play", HTMLButtonElement);
  #slider = byId("position", HTMLInputElement);
  #speed = byId("speed", HTMLSelectElement);
  /** @type {Progress | null} */
  #run = null;
  #total = 0n;
  /** Goes up at each pause, which tells a loop that is under way to end. */
  #pauses = 0;
  #stage;
  #onPlace;

  /**
   * @param {Stage} stage
   * @param {(place: Place | null) => void} onPlace Told which command of the source is the current one.
   */
  constructor(stage, onPlace) {
    this.#stage = stage;
    this.#onPlace = onPlace;
    stage.addEventListener("show", () => this.#shown());
    onClick("play", () => this.toggle());
    onClick("step-back", () => this.step(-1));
    onClick("step-forward", () => this.step(1));
    this.#slider.addEventListener("input", () => {
      const segments = (this.#total * BigInt(this.#slider.value)) / BigInt(this.#slider.max);
      this.#seek(this.#slider.value === this.#slider.max ? null : { segments: String(segments) });
    });
  }

  /** @param {Progress | null} run One that has ended, or none while the next is under way. */
  load(run) {
    this.#run = run;
    this.#total = BigInt(run?.segments ?? 0);
    for (const id of ["play", "step-back", "step-forward"]) byId(id, HTMLButtonElement).disabled = !run;
    this.#slider.disabled = this.#total === 0n;
    this.#slider.max = String(this.#total < SLIDER_STEPS ? this.#total || 1n : SLIDER_STEPS);
    this.#moveSlider(this.#total);
    this.#describe(null);
  }

  toggle() {
    if (this.#stage.isPlaying) this.pause();
    else if (this.#run) void this.#play();
  }

  pause() {
    if (!this.#stage.isPlaying) return;
    this.#pauses++;
    this.#setPlaying(false);
    this.#stage.stop();
    this.#stage.refresh();
  }

  /** @param {1 | -1} direction One command on, or one back. From the end, going on starts again. */
  step(direction) {
    if (!this.#run) return;
    const { moment } = this.#stage;
    if (moment === null) this.#seek(direction > 0 ? { commands: 1 } : "lastCommand");
    else this.#seek(commandBeside(moment, direction));
  }

  /** @param {Moment | null} moment */
  #seek(moment) {
    this.pause();
    this.#stage.moment = moment;
    this.#stage.refresh();
  }

  /** @returns {{ isByCommands: boolean, pace: number }} With the milliseconds for each command or segment. */
  #tempo() {
    const { value } = this.#speed;
    if (value.endsWith("/s")) return { isByCommands: true, pace: 1000 / parseFloat(value) };
    // A program that draws nothing still has commands to show.
    if (this.#total === 0n) return { isByCommands: true, pace: SEGMENT_TIME / Number(value) };
    return { isByCommands: false, pace: Math.min(SEGMENT_TIME, LONGEST / Number(this.#total)) / Number(value) };
  }

  async #play() {
    const stage = this.#stage;
    const pauses = this.#pauses;
    const isWanted = () => pauses === this.#pauses;
    this.#setPlaying(true);
    /** @type {Moment | null} */
    let moment = stage.moment ?? (this.#tempo().isByCommands ? { commands: 0 } : { segments: "0" });
    let coming = stage.frameAt(moment);
    let duration = 0;
    let lastTime = performance.now();
    while (moment !== null) {
      const frame = await coming;
      if (!frame || !isWanted()) break;
      const now = performance.now();
      const reached = settled(moment, frame, this.#total);
      const { isByCommands, pace } = this.#tempo();
      const leap = pace >= SHORTEST_ANIMATION ? 1 : Math.max(1, Math.round((now - lastTime) / pace));
      lastTime = now;
      moment = reached && (isByCommands ? commandBeside(reached, leap) : this.#segmentsAfter(frame, leap));
      // The next picture is drawn while the turtle moves to this one.
      if (moment) coming = stage.frameAt(moment);
      if (duration >= SHORTEST_ANIMATION && (frame.step || !isByCommands)) {
        this.#describe(frame);
        await animate(stage.paper, frame, duration, isWanted);
      } else {
        await paintAfter(now + Math.min(duration, SHORTEST_ANIMATION));
      }
      if (!isWanted()) break;
      duration = pace;
      stage.moment = reached;
      stage.show(frame, reached);
    }
    if (isWanted()) this.pause();
  }

  /**
   * @param {Frame} frame
   * @param {number} leap
   * @returns {Moment}
   */
  #segmentsAfter(frame, leap) {
    const segments = BigInt(frame.segments) + BigInt(leap);
    return { segments: String(segments < this.#total ? segments : this.#total) };
  }

  #shown() {
    const stage = this.#stage;
    const { frame } = stage.paper;
    if (!frame || !this.#run) return;
    if (stage.moment !== null && stage.moment === stage.momentShown) {
      stage.moment = stage.momentShown = settled(stage.moment, frame, this.#total);
      if (stage.moment === null) stage.refresh();
    }
    if (stage.isPlaying || frame.step || stage.moment === null) this.#moveSlider(BigInt(frame.segments));
    this.#describe(stage.moment === null ? null : frame);
  }

  /** @param {bigint} segments */
  #moveSlider(segments) {
    const max = BigInt(this.#slider.max);
    this.#slider.value = String(this.#total === 0n ? max : (segments * max) / this.#total);
    this.#slider.ariaValueText = `${count(segments)} of ${count(this.#total)}`;
  }

  /** @param {Frame | null} frame None at the end. */
  #describe(frame) {
    const place = frame?.step ? frame.step.place : (frame?.last?.place ?? null);
    caption("moment", frame && this.#title(frame) + (place ? ` · line ${place.line}` : ""));
    if (frame) this.#slider.ariaValueText = this.#title(frame);
    inspect(frame, this.#stage.paper.axes);
    if (this.#run) showOutput(frame?.step?.printed ?? this.#run.printed);
    this.#onPlace(place);
  }

  /**
   * @param {Frame} frame
   * @returns {string}
   */
  #title({ step, segments }) {
    if (!step) return `Segment ${count(BigInt(segments))} of ${count(this.#total)}`;
    return step.commands === 0 ? "Start" : `Command ${count(BigInt(step.commands))}`;
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.#stage.isPlaying = isPlaying;
    this.#button.classList.toggle("playing", isPlaying);
    this.#button.ariaLabel = isPlaying ? "Pause" : "Play";
  }
}

/**
 * @param {Moment} moment
 * @param {Frame} frame The server's picture of that moment.
 * @param {bigint} total
 * @returns {Moment | null} The moment as a plain count, or none if it has turned out to be the end.
 */
function settled(moment, frame, total) {
  if (frame.step) return { commands: frame.step.commands };
  const isBySegments = typeof moment === "object" && "segments" in moment;
  return isBySegments && BigInt(moment.segments) < total ? moment : null;
}

/**
 * @param {Moment} moment
 * @param {number} distance In commands.
 * @returns {Moment}
 */
function commandBeside(moment, distance) {
  if (typeof moment === "string" || "commandOfSegment" in moment) return moment;
  if ("commands" in moment) return { commands: Math.max(0, moment.commands + distance) };
  if (moment.segments === "0") return { commands: Math.max(0, distance) };
  return { commandOfSegment: moment.segments };
}
