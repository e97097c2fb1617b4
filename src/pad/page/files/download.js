// Hands the user a file.

/** How long a download may take to start. */
const DOWNLOAD_TIME = 60_000;

/**
 * @param {Blob | string} contents
 * @param {string} name
 */
export function download(contents, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_TIME);
}
