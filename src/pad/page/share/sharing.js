// Sets up links, and the exercises that travel in them.

import { attachCourse } from "../exercise/course-menu.js";
import { Maker } from "../exercise/maker.js";
import { Practice } from "../exercise/practice.js";
import { Links } from "./links.js";
import { ShareMenu } from "./menu.js";

/** @import { Drafts } from "../files/drafts.js" */
/** @import { Setup } from "../protocol.js" */
/** @import { Session } from "../session.js" */

/**
 * The editor must have its first text by now, so that a link can set that aside.
 * @param {Session} session
 * @param {Drafts} drafts
 * @param {Setup} setup
 */
export async function attachSharing(session, drafts, setup) {
  const practice = new Practice(session);
  const links = new Links(session, drafts, practice, setup);
  const maker = new Maker(session, links, new ShareMenu(links, setup));
  attachCourse(links, practice, () => maker.open());
  practice.resume();
  await links.attach();
}
