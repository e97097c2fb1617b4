// The exercise that the pupil is at: its task, Check, and Leave. It sends a `change` event when one begins or ends.

import { hideBanner, showBanner } from "../banners.js";
import { byId, onClick, prose } from "../dom.js";
import { whileBusy } from "../panels.js";
import { checkedExercise } from "../share/contents.js";
import { LinkError } from "../share/fragment.js";
import { seed } from "../share/seed.js";
import { TabMemory } from "../share/tab-memory.js";
import * as host from "../host.js";
import { Target } from "./target.js";
import { ageVerdict, hideVerdict, showVerdict } from "./verdict.js";

/** @import { Draft, Exercise } from "../protocol.js" */
/** @import { Session } from "../session.js" */

export class Practice extends EventTarget {
  /** @type {Exercise | null} */
  exercise = null;
  #memory = new TabMemory("exercise");
  #checking = new AbortController();
  /** @type {Draft | null} */
  #checked = null;
  #session;
  #target;

  /** @param {Session} session */
  constructor(session) {
    super();
    const { program, stage } = session;
    this.#session = session;
    this.#target = new Target(stage, (error) => this.#reportBroken(error));
    onClick("check", () => this.#check());
    onClick("stop", () => {
      this.#checking.abort();
      this.#target.stop();
    });
    onClick("leave", () => this.begin(null));
    onClick("verdict-close", hideVerdict);
    for (const button of ["run", "play", "step-back", "step-forward"]) onClick(button, ageVerdict);
    program.addEventListener("change", () => this.#outdateIfChanged());
    // The command line changes what would be checked, too.
    stage.addEventListener("show", () => this.#outdateIfChanged());
  }

  /** Goes on with the exercise from before a reload. */
  resume() {
    const kept = this.#memory.read();
    try {
      if (kept !== null) this.begin(checkedExercise(kept));
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
    }
  }

  /** @param {Exercise | null} exercise `null` leaves the present one. The text stays as it is. */
  begin(exercise) {
    if (JSON.stringify(exercise) === JSON.stringify(this.exercise)) return;
    this.exercise = exercise;
    this.#checking.abort();
    hideVerdict();
    hideBanner("model");
    byId("exercise", HTMLElement).hidden = !exercise;
    byId("exercise-title", HTMLElement).textContent = exercise?.title || "Exercise";
    byId("task", HTMLElement).replaceChildren(...prose(exercise?.task ?? ""));
    // The pupil's drawing must get the random numbers that the target got.
    seed.isFixed = exercise !== null;
    if (exercise) seed.value = exercise.seed;
    this.#session.hasTarget = exercise !== null;
    void this.#target.show(exercise);
    if (!this.#memory.write(exercise) && exercise) {
      this.#warn("This browser cannot keep the exercise. After a reload, open its link again.");
    }
    this.dispatchEvent(new Event("change"));
  }

  async #check() {
    if (!this.exercise) return;
    this.#checking.abort();
    this.#checking = new AbortController();
    const { signal } = this.#checking;
    const button = byId("check", HTMLElement);
    this.#checked = this.#session.draft;
    hideVerdict();
    button.ariaBusy = "true";
    try {
      showVerdict(await whileBusy(host.check(this.exercise, this.#checked, signal)));
    } catch (error) {
      if (!signal.aborted) this.#reportBroken(error);
    } finally {
      if (signal === this.#checking.signal) button.ariaBusy = null;
    }
  }

  #outdateIfChanged() {
    const { text, language } = this.#session.draft;
    if (!this.#checked || (text === this.#checked.text && language === this.#checked.language)) return;
    this.#checked = null;
    this.#checking.abort();
    ageVerdict();
  }

  /** @param {unknown} error */
  #reportBroken(error) {
    if (!(error instanceof host.Refusal) || error instanceof host.NoAnswer) throw error;
    this.#warn(`This exercise does not work: ${error.message}.`);
  }

  /** @param {string} text */
  #warn(text) {
    showBanner("model", text, { OK: () => hideBanner("model") });
  }
}
