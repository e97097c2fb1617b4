// Messages that stay above the panes for as long as their cause lasts.

import { byId, element } from "./dom.js";

/**
 * @param {string} id Names the cause. A newer banner for it replaces the older.
 * @param {string} text
 * @param {Record<string, () => unknown>} actions By the labels of their buttons.
 */
export function showBanner(id, text, actions) {
  const old = document.getElementById(id);
  if (old?.firstChild?.textContent === text) return;
  const buttons = Object.entries(actions).map(([label, act]) => {
    const button = element("button", "", label);
    button.addEventListener("click", () => act());
    return button;
  });
  const banner = element("div", "banner", element("p", "", text), ...buttons);
  banner.id = id;
  old?.remove();
  byId("banners", HTMLElement).append(banner);
}

/** @param {string} id */
export function hideBanner(id) {
  document.getElementById(id)?.remove();
}
