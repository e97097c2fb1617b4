// node wasm/pack.js ENGINE.wasm PAGE.html: puts the page, its styles, its scripts and the engine into one file.

const { createHash } = require("node:crypto");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { gzipSync } = require("node:zlib");

const esbuild = require("../tests/browser/node_modules/esbuild");

const PAGE = join(__dirname, "../src/pad/page");
const HOST = join(__dirname, "../src/pad/browser");
/** A file that is mailed or opened on a slow network must stay small. */
const MOST_BYTES = 3_500_000;

/** @type {(name: string) => string} */
const read = (name) => readFileSync(join(PAGE, name), "utf8");

/** @type {(text: string) => string} How a content security policy names an inline script or style. */
const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/**
 * @param {string} entry
 * @returns {Promise<string>} One script, in which this host's transport takes the place of the server's.
 */
async function bundle(entry) {
  const transport = { path: join(HOST, "transport.js") };
  const { outputFiles } = await esbuild.build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    minify: true,
    write: false,
    plugins: [{ name: "host", setup: (build) => build.onResolve({ filter: /\/transport\.js$/ }, () => transport) }],
  });
  return outputFiles[0].text;
}

/**
 * @param {Buffer} engine
 * @returns {Promise<string>}
 */
async function page(engine) {
  const html = read("index.html");
  const styleLinks = /<link rel="stylesheet" href="([^"]+)" \/>\s*/g;
  const style = [...html.matchAll(styleLinks)].map(([, name]) => read(name)).join("");
  const script = await bundle(join(PAGE, "main.js"));
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    "worker-src blob:",
    "img-src data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types worker",
  ];
  const data = [
    `<script id="worker-script" type="text/plain">${await bundle(join(HOST, "worker.js"))}</script>`,
    `<script id="engine" type="text/plain">${gzipSync(engine, { level: 9 }).toString("base64")}</script>`,
    `<script type="module">${script}</script>`,
  ];
  return html
    .replace(styleLinks, "")
    .replace(/<script type="module".*<\/script>/, () => `<style>${style}</style>`)
    .replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />\n<title>`)
    .replaceAll('"icon.svg"', `"data:image/svg+xml;base64,${btoa(read("icon.svg"))}"`)
    .replace("</body>", () => `${data.join("\n")}\n</body>`);
}

async function main() {
  const [enginePath, pagePath] = process.argv.slice(2);
  const file = Buffer.from(await page(readFileSync(enginePath)));
  if (file.length >= MOST_BYTES) throw new Error(`the page would have ${file.length} bytes, which is too many`);
  writeFileSync(pagePath, file);
  console.log(`${pagePath}: ${(file.length / 1e6).toFixed(2)} MB`);
}

void main();
