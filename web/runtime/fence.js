// The fence around students' code. docs/hosting.md states what it guarantees.
//
// The worker starts inside a sandboxed frame, which gives it an origin that owns nothing. That alone
// would not stop its requests, so the frame has a policy that allows none, and the worker inherits
// it. The only way in or out is one message port.

/** @import { Spawn } from "./interpreter.js" */
import { sha256 } from "@noble/hashes/sha2.js";
import { toBase64 } from "./assets.js";
import { deadline } from "./awake.js";
import { workerAsData } from "./interpreter.js";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval'; worker-src data:";

/** Hosts allow this script by its hash, so it must never change, not even by a space. */
const RELAY =
  "onmessage=({source,data,ports:[port]})=>{if(source!==parent)return;onmessage=null;" +
  'port.postMessage("open");try{const worker=new Worker(data,{type:"module"});' +
  'worker.onerror=()=>port.postMessage("failed");' +
  "worker.onmessage=event=>port.postMessage(event.data);" +
  'port.onmessage=event=>worker.postMessage(event.data)}catch{port.postMessage("failed")}}';

/** A host's policy refuses in silence, so each step has only so long to answer. */
const LIMITS = { frame: 20000, relay: 4000, worker: 20000 };

/**
 * Return a way to start a fenced worker, whose frame is kept in `parent`.
 * @param {ParentNode} parent
 * @returns {Spawn}
 */
export function fenced(parent) {
  return async (onMessage, onCrash, signal) => {
    const address = await workerAsData();
    signal.throwIfAborted();
    const { port1: port, port2: theirs } = new MessageChannel();
    const frame = document.createElement("iframe");
    frame.setAttribute("sandbox", "allow-scripts");
    frame.hidden = true;
    frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${RELAY}<${"/"}script>`;
    signal.addEventListener("abort", () => {
      port.close();
      frame.remove();
    });
    parent.append(frame);

    await next(frame, "load", LIMITS.frame, signal);
    frame.contentWindow?.postMessage(address, "*", [theirs]);
    port.start();
    if ((await next(port, "message", LIMITS.relay, signal)) !== "open") {
      const hash = `'sha256-${toBase64(sha256(new TextEncoder().encode(RELAY)))}'`;
      throw forbidden(`${hash} to script-src, and data: to worker-src`);
    }
    port.postMessage({ operation: "origin" });
    const hello = await next(port, "message", LIMITS.worker, signal);
    if (hello?.value !== "null") throw forbidden("data: to worker-src");

    port.onmessage = ({ data }) =>
      data === "failed" ? onCrash("its Python crashed.") : onMessage(data);
    return port;
  };
}

/** @param {string} additions */
function forbidden(additions) {
  return new Error(
    "Your code was not run: this site does not allow the sandbox that pykin runs it in. " +
      `Its administrator must add this to its content security policy: ${additions}`,
  );
}

/**
 * Return the data of the next such event, or nothing if none comes in time.
 * @param {EventTarget} target
 * @param {string} type
 * @param {number} limit
 * @param {AbortSignal} signal
 * @returns {Promise<any>}
 */
function next(target, type, limit, signal) {
  return new Promise((resolve, reject) => {
    const watch = deadline(limit, () => resolve(undefined));
    /** @param {Event} event */
    const arrive = (event) => {
      watch.cancel();
      resolve(Reflect.get(event, "data"));
    };
    target.addEventListener(type, arrive, { once: true });
    signal.addEventListener("abort", () => reject(signal.reason));
  });
}
