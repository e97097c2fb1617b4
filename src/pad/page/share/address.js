// The address that a link starts with. A page that stands alone uses its own. The address of a leonapad holds the
// token that guards the user's file, so there the user names a page, and no link is made that holds a token.

import { LinkError } from "./fragment.js";

/** @typedef {{ link: string, note: string }} Addressed With what the user should know of where it opens. */

const TOKEN_WARNING = "Do not pass on the address bar: it holds the key to this leonapad.";

/**
 * @param {string} fragment
 * @returns {Addressed}
 */
export function forThisPage(fragment) {
  const page = new URL(location.href);
  page.hash = fragment;
  const advice = "To share it, put the page on a web site, or have others paste the link into their own pad.";
  return { link: page.href, note: isLocal(page) ? `This link works on this computer only. ${advice}` : "" };
}

/**
 * @param {string} fragment
 * @param {string} address As the user typed it. Without one, the link is its fragment alone.
 * @returns {Addressed}
 */
export function forAddress(fragment, address) {
  if (address.trim() === "") {
    return { link: fragment, note: `With no address, this link opens when it is pasted into a pad. ${TOKEN_WARNING}` };
  }
  const page = checkedAddress(address.trim());
  page.hash = fragment;
  return { link: page.href, note: (isLocal(page) ? "This link works on this computer only. " : "") + TOKEN_WARNING };
}

/**
 * @param {string} address
 * @returns {URL}
 */
function checkedAddress(address) {
  const whole = address.includes("://") ? address : `https://${address}`;
  const page = URL.canParse(whole) && !/\s/.test(address.split("/")[0]) ? new URL(whole) : null;
  if (!page || !["https:", "http:", "file:"].includes(page.protocol) || address.startsWith("/")) {
    throw new LinkError("That is no address of a page. It should look like https://example.org/leonapad.html.");
  }
  const ownToken = location.pathname.split("/")[1];
  const isOfAnyLaunch = isLocal(page) && /^\/[0-9a-f]{32}(\/|$)/i.test(page.pathname);
  if (isOfAnyLaunch || page.href.toLowerCase().includes(ownToken)) {
    throw new LinkError("That address holds the key to a leonapad and its file. Give that of a copy of leonapad.html.");
  }
  return page;
}

/**
 * @param {URL} page
 * @returns {boolean}
 */
function isLocal({ protocol, hostname }) {
  return protocol === "file:" || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}
