// Play, pause, the slider and the step buttons: the drawing as it is made. Playback goes either by commands, at so
// many a second, or by segments, at a pace that gets through any drawing in seconds. A *walk* is the playback that
// starts by itself, after Run or a line of the command line.

import { byId, caption, onClick } from "../dom.js";
import { count, showOutput, whileBusy } from "../panels.js";
import { animate, paintAfter, wayTo } from "./animation.js";
import { inspect } from "./inspector.js";
import { Speed } from "./speed.js";

/** @import { Frame, Moment, Place, Progress } from "../protocol.js" */
/** @import { Stage, Subject } from "./stage.js" */

const SLIDER_STEPS = 1000n;
/** At normal speed, Play takes at most so many milliseconds, and a walk so many. */
const LONGEST_PLAY = 12_000;
const LONGEST_WALK = 3000;
/** A run is walked only if it adds at most so many segments, and took at most so many milliseconds. */
const MOST_WALKED = 2000n;
const SLOWEST_WALKED = 400;
/** A move that takes less time than this is not worth animating. */
const SHORTEST_ANIMATION = 60;

export class Playback {
  #button = byId("play", HTMLButtonElement);
  #slider = byId("position", HTMLInputElement);
  #speed = new Speed();
  /** @type {Progress | null} */
  #run = null;
  #total = 0n;
  /** Goes up at each pause, which tells a loop that is under way to end. */
  #pauses = 0;
  /**
   * During a walk, the segments that were there before it.
   * @type {bigint | null}
   */
  #walkStart = null;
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
    onClick("skip", () => this.skip());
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

  /**
   * Shows a run that has ended. The turtle walks what is new in it, if that is little and no `wait` has paced it.
   * @param {Subject} subject
   * @param {Progress | null} from What has been seen of it already, or of a run that it goes on from.
   */
  walk(subject, from) {
    const { phase, hasWaited, milliseconds } = subject.progress;
    const start = BigInt(from?.segments ?? 0);
    this.load(subject.progress);
    const isSmall = this.#total - start <= MOST_WALKED && milliseconds <= SLOWEST_WALKED;
    const isWalked = isSmall && start <= this.#total && phase !== "stopped" && !hasWaited && !this.#speed.isInstant;
    if (isWalked) this.#setPlaying(true, start);
    this.#stage.follow(subject);
    if (isWalked) void whileBusy(this.#play(from));
  }

  /** Ends a walk, with the whole drawing. */
  skip() {
    if (this.#walkStart !== null) this.#seek(null);
  }

  toggle() {
    if (this.#stage.isPlaying) this.pause();
    else if (this.#run) {
      this.#setPlaying(true);
      void this.#play(null);
    }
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
    this.#stage.moment = moment;
    if (this.#stage.isPlaying) this.pause();
    else this.#stage.refresh();
  }

  /** @returns {{ isByCommands: boolean, pace: number }} With the milliseconds for each command or segment. */
  #tempo() {
    const start = this.#walkStart;
    const { isByCommands } = this.#speed;
    const pace = this.#speed.pace(Number(this.#total - (start ?? 0n)), start === null ? LONGEST_PLAY : LONGEST_WALK);
    // A program that draws nothing still has commands to show. A walk that goes on knows only its first segment.
    return { isByCommands: start === null ? isByCommands || this.#total === 0n : isByCommands && start === 0n, pace };
  }

  /** @param {Progress | null} from Where a walk starts, if not at the program's start. */
  async #play(from) {
    const stage = this.#stage;
    const { paper } = stage;
    const pauses = this.#pauses;
    const isWanted = () => pauses === this.#pauses;
    const start = this.#tempo().isByCommands ? { commands: 0 } : { segments: from?.segments ?? "0" };
    // A picture of so many segments would lack what came after the last of them, such as a clear.
    const isOnCanvas = "segments" in start && from === stage.shown?.progress && stage.momentShown === null;
    stage.moment ??= start;
    /** @type {Moment | null} */
    let moment = isOnCanvas ? this.#segmentsAfter(from, 1) : stage.moment;
    let coming = stage.frameAt(moment);
    let duration = isOnCanvas ? this.#tempo().pace : 0;
    let lastTime = performance.now();
    while (moment !== null) {
      const frame = await coming;
      if (!frame || !isWanted()) break;
      const now = performance.now();
      const reached = settled(moment, frame, this.#total);
      const { isByCommands, pace } = this.#tempo();
      const leap = pace >= SHORTEST_ANIMATION ? 1 : Math.max(1, Math.round((now - lastTime) / pace));
      lastTime = now;
      moment = isByCommands ? reached && commandBeside(reached, leap) : this.#segmentsAfter(frame, leap);
      // The next picture is drawn while the turtle moves to this one.
      coming = stage.frameAt(moment);
      if (duration >= SHORTEST_ANIMATION && (frame.step || !isByCommands)) {
        this.#describe(frame);
        await animate(paper, wayTo(paper, frame), duration, isWanted);
      } else {
        await paintAfter(now + Math.min(duration, SHORTEST_ANIMATION));
      }
      if (!isWanted()) break;
      stage.moment = reached;
      stage.show(frame, reached);
      if (duration === 0 && from && !isByCommands) paper.turtle = from.turtle;
      duration = pace;
    }
    // After its last segment the turtle may still turn or move.
    const end = await coming;
    const way = end && duration >= SHORTEST_ANIMATION ? wayTo(paper, end) : [];
    if (way.length > 0) await animate(paper, way, duration, isWanted);
    if (isWanted()) this.#seek(end ? null : stage.moment);
  }

  /**
   * @param {{ segments: string }} drawn
   * @param {number} leap
   * @returns {Moment | null} None if all are drawn.
   */
  #segmentsAfter(drawn, leap) {
    if (BigInt(drawn.segments) >= this.#total) return null;
    const segments = BigInt(drawn.segments) + BigInt(leap);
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

  /**
   * @param {boolean} isPlaying
   * @param {bigint | null} walkStart
   */
  #setPlaying(isPlaying, walkStart = null) {
    const skip = byId("skip", HTMLElement);
    if (document.activeElement === skip) this.#stage.paper.canvas.focus();
    skip.hidden = walkStart === null;
    document.body.classList.toggle("walking", walkStart !== null);
    this.#walkStart = walkStart;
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
