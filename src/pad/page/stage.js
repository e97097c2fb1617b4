// Keeps the canvas up to date with the last run, the view and the position of playback. Every picture is a run of its
// own on the server, and only one is asked for at a time.

import { panned, zoomed } from "./camera.js";
import { capitalised, caption } from "./dom.js";
import { complain } from "./menus.js";
import { whileBusy } from "./panels.js";
import * as server from "./server.js";

/** @import { Point, View } from "./camera.js" */
/** @import { Paper } from "./paper.js" */
/** @import { Draft, Frame, Scene } from "./server.js" */

/**
 * A run, as it is repeated for each view.
 * @typedef {object} Subject
 * @property {Draft} draft
 * @property {string} input
 * @property {string | null} stopAfter Where it ended, if it did not finish.
 */

/** How long an outdated picture may still take. Waiting a little keeps pictures coming during a drag. */
const PATIENCE = 200;
/** How long a stopped run may take to hand in what it has. */
const STOP_PATIENCE = 5000;

export class Stage {
  /** @type {Subject | null} */
  subject = null;
  /**
   * How many segments are shown, if not all.
   * @type {bigint | null}
   */
  position = null;
  /** While this is set, playback asks for the pictures. */
  isPlaying = false;
  /** @type {(frame: Frame) => void} */
  onShow = () => {};
  /** @type {AbortController | null} */
  #request = null;
  /** Whether the view follows the drawing, or has been moved by the user. */
  #isFitted = true;
  #needsFit = false;
  #fittedScale = 1;
  #isStale = false;
  #isCatchingUp = false;
  #runs = 0;

  /** @param {Paper} paper */
  constructor(paper) {
    this.paper = paper;
    new ResizeObserver(() => this.#resize()).observe(paper.canvas);
    this.#watchDensity();
  }

  /** @returns {boolean} Whether a new run is under way, as opposed to another view of the last. */
  get isRunning() {
    return this.#runs > 0;
  }

  /**
   * @param {Draft} draft
   * @param {string} input
   * @returns {Promise<Frame | null>} None if the run was cancelled.
   */
  async run(draft, input) {
    const subject = { draft, input, stopAfter: null };
    this.paper.measure();
    this.paper.paint();
    this.#runs++;
    this.#isStale = false;
    const frame = await this.#draw(subject, this.#isFitted).finally(() => this.#runs--);
    if (frame) {
      this.subject = { ...subject, stopAfter: frame.ending === "finished" ? null : frame.segments };
      this.position = null;
      this.show(frame);
    }
    void this.#catchUp();
    return frame;
  }

  /** Drops the picture that is under way. */
  cancel() {
    this.#request?.abort();
  }

  /** Ends the picture that is under way, and keeps what it has. */
  async stop() {
    const request = this.#request;
    setTimeout(() => request?.abort(), STOP_PATIENCE);
    await server.stop();
  }

  /** Lets the next run choose its own view. */
  release() {
    this.#isFitted = true;
  }

  fit() {
    this.#isFitted = this.#needsFit = true;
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
    this.#isStale = true;
    const request = this.#request;
    if (!this.isRunning && !this.isPlaying) setTimeout(() => request?.abort(), PATIENCE);
    void this.#catchUp();
  }

  /**
   * @param {bigint | null} position
   * @returns {Promise<Frame | null>} The present view of the last run, unless the request was cancelled.
   */
  async frameAt(position) {
    const { subject } = this;
    if (!subject) return null;
    if (this.#needsFit) {
      const whole = await this.#draw(subject, true);
      if (!whole || position === null) return whole;
      whole.image.close();
    }
    return this.#draw({ ...subject, stopAfter: position?.toString() ?? subject.stopAfter }, false);
  }

  /** @param {Frame} frame */
  show(frame) {
    const isWhole = this.position === null;
    this.paper.show(frame, isWhole ? null : frame.turtle);
    caption("blank", isWhole && frame.blank ? capitalised(frame.blank) : null);
    this.#showMagnification();
    this.onShow(frame);
  }

  /**
   * @param {Subject} subject
   * @param {boolean} fits
   * @param {number} maxSide Of the picture, which is scaled down to that.
   * @returns {Scene}
   */
  scene(subject, fits = this.#isFitted, maxSide = Infinity) {
    const { canvas, view, ratio, plainWidth } = this.paper;
    const shrink = Math.min(1, maxSide / Math.max(canvas.width, canvas.height));
    return {
      ...subject,
      size: [Math.ceil(canvas.width * shrink), Math.ceil(canvas.height * shrink)],
      plainWidth: plainWidth * shrink,
      view: fits ? null : { ...view, scale: view.scale * ratio * shrink },
    };
  }

  /**
   * @param {Subject} subject
   * @param {boolean} fits
   * @returns {Promise<Frame | null>}
   */
  async #draw(subject, fits) {
    this.cancel();
    const { signal } = (this.#request = new AbortController());
    const { ratio } = this.paper;
    if (fits) this.#needsFit = false;
    try {
      const frame = await whileBusy(server.draw(this.scene(subject, fits), signal));
      if (fits) this.#fittedScale = frame.view.scale / ratio;
      if (fits && this.#isFitted) this.paper.view = { ...frame.view, scale: this.#fittedScale };
      return frame;
    } catch (error) {
      this.#needsFit ||= fits && this.#isFitted;
      if (!signal.aborted) complain(error);
      return null;
    }
  }

  async #catchUp() {
    if (this.#isCatchingUp) return;
    this.#isCatchingUp = true;
    while (this.#isStale && this.subject && !this.isRunning && !this.isPlaying) {
      this.#isStale = false;
      const { position } = this;
      const frame = await this.frameAt(position);
      // The first run came this far without an error, so this one has run out of time.
      if (frame?.ending === "failed") complain(`this view is incomplete: ${frame.diagnostics[0].message}`);
      // A picture that is a little behind the slider still shows that it is moving.
      if (frame && (position === null) === (this.position === null)) this.show(frame);
    }
    this.#isCatchingUp = false;
  }

  /** @param {View} view */
  #move(view) {
    if (!this.subject || !Number.isFinite(view.x + view.y)) return;
    this.#isFitted = this.#needsFit = false;
    this.paper.view = view;
    this.paper.paint();
    this.#showMagnification();
    this.refresh();
  }

  #resize() {
    if (!this.paper.measure()) return;
    this.paper.paint();
    this.#needsFit = this.#isFitted;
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

  #showMagnification() {
    const times = this.paper.view.scale / this.#fittedScale;
    const notation = times < 1e-3 || times >= 1e9 ? "scientific" : "standard";
    const text = times.toLocaleString("en", { maximumSignificantDigits: 3, notation });
    caption("magnification", this.#isFitted ? null : `${text}×`);
  }
}
