// Asks the server, twice a second, whether it is still there and whether the file has changed.

import { hideBanner, showBanner } from "../banners.js";
import { byId, sleep } from "../dom.js";
import * as host from "../host.js";

/** @import { ProgramDocument } from "./document.js" */
/** @import { Drafts } from "./drafts.js" */
/** @import { Files } from "./files.js" */

const PULSE_EVERY = 500;
/** A server that has been suspended, as by Ctrl-Z, takes requests and never answers. */
const LONGEST_SILENCE = 8000;

/**
 * @param {ProgramDocument} program
 * @param {Files} files
 * @param {Drafts} drafts
 */
export async function watchConnection(program, files, drafts) {
  addEventListener("beforeunload", (event) => {
    void drafts.keepNow();
    if (program.isAtRisk && !drafts.isKept) event.preventDefault();
  });
  for (;;) {
    await sleep(PULSE_EVERY);
    const signal = AbortSignal.timeout(LONGEST_SILENCE);
    let isConnected = true;
    try {
      const takeVersion = files.expectVersion();
      const pulse = await host.pulse(signal);
      drafts.check(pulse.drafts);
      byId("drafts-button", HTMLElement).hidden = pulse.drafts.every((id) => drafts.owns(id));
      await takeVersion(pulse.version);
      hideBanner("unreadable");
    } catch (error) {
      isConnected = !(signal.aborted || error instanceof host.NoAnswer);
      if (isConnected && error instanceof Error) showBanner("unreadable", `On disk: ${error.message}.`, {});
    }
    document.body.classList.toggle("offline", !isConnected);
    if (isConnected) hideBanner("offline");
    else showOffline(program, files, drafts);
  }
}

/**
 * @param {ProgramDocument} program
 * @param {Files} files
 * @param {Drafts} drafts
 */
function showOffline(program, files, drafts) {
  const fate = program.isAtRisk && !drafts.isKept ? "Your latest changes are kept nowhere." : "Nothing is lost so far.";
  const text = `leonapad has stopped, or does not answer, so this page cannot run or save. ${fate}`;
  showBanner("offline", text, { "Download the text": () => files.download() });
}
