// Starts web workers from the script and the engine that are packed into the page.

import { byId } from "../page/dom.js";

/** @type {(id: string) => string} */
const packed = (id) => byId(id, HTMLScriptElement).text;

/** @returns {Promise<WebAssembly.Module>} */
async function compileEngine() {
  const letters = atob(packed("engine"));
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

/** @returns {string} The one address of a script that the page's policy trusts. */
function scriptAddress() {
  const address = URL.createObjectURL(new Blob([packed("worker-script")], { type: "text/javascript" }));
  // TypeScript does not know Trusted Types, and some browsers do not either.
  const policy = Reflect.get(globalThis, "trustedTypes")?.createPolicy("worker", { createScriptURL: () => address });
  return policy?.createScriptURL("") ?? address;
}

const engine = compileEngine();
const script = scriptAddress();

/** @returns {Promise<Worker>} */
export async function startWorker() {
  const worker = new Worker(script);
  worker.postMessage(await engine);
  return worker;
}
