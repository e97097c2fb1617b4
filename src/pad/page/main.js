// Starts the page, and ties its controls and keys to what they do.

import { attachDivider } from "./divider.js";
import { byId, element, onClick } from "./dom.js";
import { attachGestures } from "./gestures.js";
import { attachMenu, complain } from "./menus.js";
import { attachPanels, showStatus } from "./panels.js";
import * as server from "./server.js";
import { Session } from "./session.js";

/** @import { Setup } from "./server.js" */

/** @param {Setup} setup */
function fillMenus({ languages, examples }) {
  for (const { name, title } of languages) {
    byId("language", HTMLSelectElement).add(new Option(title, name));
    const items = examples
      .filter((example) => example.language === name)
      .map((example) => Object.assign(element("button", "", example.name), { value: example.name }));
    if (items.length > 0) byId("examples", HTMLElement).append(element("div", "", element("h2", "", title), ...items));
  }
}

/**
 * @param {Session} session
 * @param {Setup} setup
 */
function attachControls(session, { examples }) {
  const { files } = session;
  const [picker, live] = [byId("picker", HTMLInputElement), byId("live", HTMLInputElement)];
  onClick("run", () => session.run());
  onClick("stop", () => session.stop());
  onClick("open", () => picker.click());
  onClick("save", () => files.save());
  onClick("revert", () => files.revert());
  attachMenu("export", (format) => session.export(format));
  attachMenu("examples", async (name) => {
    const example = examples.find((example) => example.name === name);
    if (example) await files.open(example);
  });
  byId("language", HTMLElement).addEventListener("change", () => files.changeLanguage());
  byId("input", HTMLElement).addEventListener("input", () => session.edited());
  live.addEventListener("change", () => live.checked && session.run());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    // Picking the same file again would otherwise be no change.
    picker.value = "";
    if (file) await files.open(await server.decode(file));
  });
}

function attachKeys() {
  /** @type {Record<string, string | undefined>} */
  const buttons = { enter: "run", s: "save", o: "open" };
  addEventListener("keydown", (event) => {
    if (event.isComposing || document.querySelector("dialog[open], :popover-open")) return;
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
    const id = event.key === "Escape" ? "stop" : isCommand && buttons[event.key.toLowerCase()];
    if (!id) return;
    event.preventDefault();
    byId(id, HTMLElement).click();
  });
}

// Whatever a control sets going may find the server gone, or be refused by it.
addEventListener("unhandledrejection", (event) => {
  complain(event.reason);
  if (event.reason instanceof server.Refusal) event.preventDefault();
});

try {
  const setup = await server.start();
  fillMenus(setup);
  const session = new Session(setup);
  attachControls(session, setup);
  attachGestures(session.stage, session.playback);
  attachPanels();
  attachDivider();
  attachKeys();
  session.files.begin(setup);
  session.editor.focus();
} catch (error) {
  showStatus("leonapad could not start. Reload to try again.");
  complain(error);
}
