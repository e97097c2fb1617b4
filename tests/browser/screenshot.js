// Retakes docs/images/pad.png.

import { join } from "node:path";

import { launchBrowser, Pad, ROOT } from "./pad.js";

const browser = await launchBrowser();
const pad = await Pad.open(browser, [join(ROOT, "examples/blossom.turtle")], {
  viewport: { width: 1400, height: 740 },
});
try {
  await pad.page.fill("#position", "900");
  await pad.settled();
  await pad.page.locator("#position").blur();
  await pad.page.screenshot({ path: join(ROOT, "docs/images/pad.png") });
} finally {
  await pad.close();
  await browser.close();
}
