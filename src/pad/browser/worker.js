// The script of a web worker. It gets the compiled engine, and then requests, which it answers one at a time.

/** @import { Reply, EngineRequest } from "./lane.js" */

/** @typedef {{ memory: WebAssembly.Memory, reserve(length: number): number, answer(nameLength: number): void }} Engine */

/** As `Kind` in `wasm/lib.rs`. */
const KINDS = /** @type {const} */ (["answer", "refusal", "news", "panic"]);

/** @type {Promise<Engine>} */
let starting;
/** @type {WebAssembly.Memory} */
let memory;

/** @type {(kind: Reply["kind"], bytes: Uint8Array<ArrayBuffer>) => void} */
const reply = (kind, bytes) =>
  postMessage({ kind, bytes, memory: memory?.buffer.byteLength ?? 0 }, { transfer: [bytes.buffer] });

/** @param {number} seconds */
function sleep(seconds) {
  const end = performance.now() + 1000 * seconds;
  try {
    // A plain file gets no `SharedArrayBuffer`, but most browsers give it a shared memory that it cannot pass on.
    sleep.cell ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    Atomics.wait(sleep.cell, 0, 0, 1000 * seconds);
  } catch {
    while (performance.now() < end);
  }
}
/** @type {Int32Array | undefined} */
sleep.cell = undefined;

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Engine>}
 */
async function start(module) {
  /** @type {WebAssembly.Imports} */
  const imports = {};
  // A crate that draws polygons brings imports for random numbers along, which nothing calls.
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => {
      throw new Error(`the engine called ${name}`);
    };
  }
  imports.worker = {
    now: () => performance.now() / 1000,
    sleep,
    /** @type {(kind: number, address: number, length: number) => void} */
    send: (kind, address, length) => reply(KINDS[kind], new Uint8Array(memory.buffer, address, length).slice()),
  };
  const engine = /** @type {Engine} */ ((await WebAssembly.instantiate(module, imports)).exports);
  memory = engine.memory;
  return engine;
}

/** @param {EngineRequest} request */
async function answer({ route, body }) {
  try {
    const engine = await starting;
    const name = new TextEncoder().encode(route);
    const address = engine.reserve(name.length + body.length);
    new Uint8Array(memory.buffer).set(name, address);
    new Uint8Array(memory.buffer).set(body, address + name.length);
    engine.answer(name.length);
  } catch (error) {
    // Running out of memory is a trap, and running out of stack is a trap or an error that each browser names its own way.
    reply(error instanceof WebAssembly.RuntimeError || !memory ? "no memory" : "no stack", new Uint8Array());
  }
}

addEventListener("message", ({ data }) => {
  if (data instanceof WebAssembly.Module) starting = start(data);
  else void answer(data);
});
