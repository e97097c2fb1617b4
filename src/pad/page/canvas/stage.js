// Keeps the canvas up to date with the run, the view and the moment of playback. Only one picture is asked for at a
// time. It sends a `show` event for each, and `forgotten` if the server no longer has the run.

import { byId, capitalised, caption, onClick } from "../dom.js";
import { complain } from "../menus.js";
import { whileBusy } from "../panels.js";
import * as host from "../host.js";
import { panned, unproject, zoomed } from "./camera.js";
import { isGrowing, isUnderTurtle } from "./framing.js";
import { Haste } from "./haste.js";
import { Viewpoint } from "./viewpoint.js";

/** @import { Point, View } from "./camera.js" */
/** @import { Paper } from "./paper.js" */
/** @import { Draft, Frame, Language, Moment, Outline, Place, Progress } from "../protocol.js" */

/** @typedef {{ run: number, draft: Draft, progress: Progress }} Subject */

/**
 * A picture that is on its way is waited for even if it is outdated, or none would come during a drag. It is given up
 * only after this many milliseconds.
 */
const LONGEST_WAIT = 1500;
/** How far from a stroke a click may be, in CSS pixels. */
const CLICK_REACH = 7;

export class Stage extends EventTarget {
  /**
   * The run whose picture is on the canvas.
   * @type {Subject | null}
   */
  shown = null;
  /**
   * The point of playback, or none for the end.
   * @type {Moment | null}
   */
  moment = null;
  /**
   * The moment of the picture on the canvas, which may be a little behind.
   * @type {Moment | null}
   */
  momentShown = null;
  /** While this is set, playback asks for the pictures. */
  isPlaying = false;
  /** @type {Subject | null} */
  #subject = null;
  /** @type {{ controller: AbortController, isExact: boolean, isRough: boolean, since: number } | null} */
  #request = null;
  #isStale = false;
  #hasUnseenGrowth = false;
  /** After a picture of a growing drawing, the run has the machine to itself for as long as that took. */
  #nextGrowthTime = 0;
  /** Whether the coarse picture on the canvas is to be drawn exactly. */
  #wantsExact = false;
  #isCatchingUp = false;
  #haste;
  #viewpoint;

  /** @param {Paper} paper */
  constructor(paper) {
    super();
    this.paper = paper;
    this.#haste = new Haste(paper.canvas);
    this.#viewpoint = new Viewpoint(paper);
    new ResizeObserver(() => this.#resize()).observe(paper.canvas);
    this.#watchDensity();
    onClick("sharpen", () => {
      this.#wantsExact = true;
      paper.canvas.focus();
      return this.#catchUp();
    });
  }

  /** @returns {boolean} Whether the view is the page's own choice. */
  get isFollowing() {
    return this.#viewpoint.isFollowing;
  }

  /** Leaves the last run, whose picture stays until the next has one. */
  letGo() {
    this.stop();
    this.#subject = null;
    this.moment = null;
    this.#nextGrowthTime = 0;
  }

  /** @param {Subject} subject A run, as far as it has come. */
  follow(subject) {
    const isNews = subject.progress.revision !== this.#subject?.progress.revision;
    this.#subject = subject;
    if (isNews) this.#hasUnseenGrowth = true;
    // A run that waits leaves the machine free.
    const isDue = subject.progress.hasWaited || performance.now() >= this.#nextGrowthTime;
    if (!isGrowing(subject.progress)) {
      this.refresh();
    } else if (this.#hasUnseenGrowth && !this.#request && isDue) {
      this.#hasUnseenGrowth = false;
      this.refresh();
    }
  }

  /** Drops the picture that is under way. */
  stop() {
    this.#request?.controller.abort();
  }

  /** @param {Language} language That of the next run, which chooses its view afresh. */
  frameAnew({ axes, drawsTiny }) {
    this.letGo();
    this.paper.axes = axes;
    this.#viewpoint.drawsTiny = drawsTiny;
    this.#viewpoint.follow("first");
  }

  fit() {
    this.#viewpoint.follow("fit");
    this.refresh();
  }

  /** @param {View} view It is kept, as if the user had chosen it. */
  lookAt(view) {
    this.#viewpoint.moveTo(view);
    this.refresh();
  }

  /** @param {Outline | null} target From now on, the views that the page chooses hold that too. */
  makeRoomFor(target) {
    this.#viewpoint.target = target;
    if (this.isFollowing) this.#viewpoint.follow("first");
    this.refresh();
  }

  /** @param {Point} by */
  pan(by) {
    this.#move(panned(this.paper.view, by));
  }

  /**
   * @param {number} factor
   * @param {Point} about
   */
  zoom(factor, about = { x: 0, y: 0 }) {
    this.#move(zoomed(this.paper.view, factor, about));
  }

  /** Has the canvas drawn afresh. */
  refresh() {
    this.#wantsExact = false;
    this.#isStale = true;
    const request = this.#request;
    if (request && !this.isPlaying) {
      const isInTheWay = request.isExact || (!request.isRough && this.#mayBeRough);
      const patience = isInTheWay ? 0 : request.since + LONGEST_WAIT - performance.now();
      setTimeout(() => request.controller.abort(), patience);
    }
    void this.#catchUp();
  }

  /**
   * @param {Moment | null} moment
   * @param {{ isExact?: boolean, isRough?: boolean }} quality Whether to run the program again rather than give a
   *   coarse picture, and whether to hurry.
   * @returns {Promise<Frame | null>} None if the request was cancelled or failed.
   */
  async frameAt(moment, { isExact = false, isRough = false } = {}) {
    const subject = this.#subject;
    if (!subject) return null;
    this.stop();
    const request = { controller: new AbortController(), isExact, isRough, since: performance.now() };
    const { signal } = request.controller;
    this.#request = request;
    const { view, adopt } = this.#viewpoint.choose(subject.progress);
    try {
      const look = this.paper.look(view, isRough ? this.#haste.detail(this.paper.canvas) : 1);
      const frame = await whileBusy(host.draw({ run: subject.run, look, moment, isExact, isRough }, signal));
      this.#haste.timed(performance.now() - request.since, isRough);
      adopt();
      this.#nextGrowthTime = 2 * performance.now() - request.since;
      this.shown = subject;
      return frame;
    } catch (error) {
      if (error instanceof host.Forgotten && !signal.aborted) this.dispatchEvent(new Event("forgotten"));
      else if (!signal.aborted) complain(error);
      return null;
    } finally {
      if (this.#request === request) this.#request = null;
    }
  }

  /**
   * @param {Frame} frame
   * @param {Moment | null} moment What it is a picture of.
   * @param {boolean} isRough
   */
  show(frame, moment, isRough = false) {
    const { shown, paper } = this;
    this.momentShown = moment;
    const isWhole = this.moment === null && shown !== null && !isGrowing(shown.progress) && !isRough;
    paper.show(frame, isRough);
    const isHidden = isWhole && this.isFollowing && isUnderTurtle(shown.progress, paper.view);
    const remark = frame.blank ?? (isHidden ? "the drawing is smaller than the turtle; Fit enlarges it" : null);
    caption("blank", isWhole && remark ? capitalised(remark) : null);
    byId("sharpen", HTMLElement).hidden = !(isWhole && frame.isCoarse && !this.#wantsExact);
    this.dispatchEvent(new Event("show"));
  }

  /**
   * @param {Point} point On the canvas, from its centre.
   * @returns {Promise<Place | null>} The command that drew the stroke there.
   */
  async pick(point) {
    const { paper } = this;
    if (!this.#subject) return null;
    const side = Math.ceil(2 * CLICK_REACH * paper.ratio);
    const look = paper.look({ ...unproject(paper.view, point), scale: paper.view.scale });
    const segments = this.moment === null ? null : (paper.frame?.segments ?? null);
    return whileBusy(host.pick({ run: this.#subject.run, look: { ...look, size: [side, side] }, segments }));
  }

  /** @returns {boolean} Whether only the view is changing, and faster than sharp pictures can follow. */
  get #mayBeRough() {
    return this.#haste.isNeeded && this.shown === this.#subject && this.momentShown === this.moment;
  }

  async #catchUp() {
    if (this.#isCatchingUp) return;
    this.#isCatchingUp = true;
    while ((this.#isStale || this.#wantsExact) && this.#subject && !this.isPlaying) {
      const { moment } = this;
      const isExact = !this.#isStale;
      const isRough = !isExact && this.#mayBeRough;
      const hasFinished = this.#subject.progress.phase === "finished";
      this.#isStale = false;
      if (isExact) this.#wantsExact = false;
      const frame = await this.frameAt(moment, { isExact, isRough });
      // A picture that is a little behind the slider still shows that it is moving.
      if (!frame || (moment === null) !== (this.moment === null)) continue;
      if (isRough) {
        this.show(frame, moment, true);
        await whileBusy(this.#haste.rest(() => this.#isStale));
        this.#isStale = true;
        continue;
      }
      // A run that has finished once will do so again. One that had to be stopped is repeated only on request.
      this.#wantsExact = frame.isCoarse && !isExact && (hasFinished || this.#wantsExact);
      this.show(frame, moment);
    }
    this.#isCatchingUp = false;
  }

  /** @param {View} view */
  #move(view) {
    if (!this.shown || !Number.isFinite(view.x + view.y)) return;
    this.#haste.moved();
    this.lookAt(view);
  }

  #resize() {
    if (!this.paper.measure()) return;
    this.paper.paint();
    if (this.isFollowing) this.#viewpoint.follow("first");
    this.refresh();
  }

  /** A window that is moved to another screen keeps its size, and may need more pixels. */
  #watchDensity() {
    const changed = () => {
      this.#resize();
      this.#watchDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
  }
}
