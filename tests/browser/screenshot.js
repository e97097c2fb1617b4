// Retakes docs/images/pad.png.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { launchBrowser, Pad, ROOT, Server } from "./pad.js";

const stateFolder = await mkdtemp(join(tmpdir(), "leonapad-"));
const server = await Server.start([join(ROOT, "examples/blossom.turtle")], stateFolder);
const browser = await launchBrowser();
try {
  const pad = await Pad.open(await browser.newContext({ viewport: { width: 1400, height: 740 } }), server);
  await pad.page.fill("#position", "901");
  await pad.settled();
  await pad.page.click("#step-forward");
  await pad.shows("#moment", "Command");
  await pad.page.locator("#step-forward").blur();
  await pad.page.mouse.move(0, 0);
  await pad.page.screenshot({ path: join(ROOT, "docs/images/pad.png") });
} finally {
  await browser.close();
  await server.stop();
  await rm(stateFolder, { recursive: true });
}
