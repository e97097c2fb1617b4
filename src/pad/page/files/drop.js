// Takes a file that is dropped anywhere on the page. The browser would otherwise leave the page to show it.

import { notify } from "../menus.js";

/**
 * Text that is dragged within the editor is left to the browser.
 * @param {DragEvent} event
 * @returns {boolean}
 */
const holdsFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;

/** @param {(file: File) => Promise<void>} open */
export function attachDrop(open) {
  /** @param {boolean} isOver */
  const show = (isOver) => document.body.classList.toggle("dropping", isOver);
  addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    show(true);
  });
  addEventListener("dragleave", () => show(false));
  addEventListener("drop", async (event) => {
    show(false);
    if (!event.dataTransfer || !holdsFiles(event)) return;
    event.preventDefault();
    const { files, items } = event.dataTransfer;
    if (document.querySelector("dialog[open]")) notify("Close the open box first, and then drop the file again");
    else if (files.length !== 1) notify("Drop one file at a time");
    else if ([...items].some((item) => item.webkitGetAsEntry()?.isDirectory)) notify("Drop a file, and not a folder");
    else await open(files[0]);
  });
}
