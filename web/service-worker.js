// Keeps one whole build for offline use, with the page that was last seen. All but the entry points
// sit in a folder named after the build's content, so two builds cannot be taken for each other.

/**
 * @typedef {Event & {request: Request, data: unknown, ports: MessagePort[],
 *   waitUntil(work: Promise<unknown>): void,
 *   respondWith(response: Promise<Response>): void}} WorkerEvent
 * @typedef {{registration: ServiceWorkerRegistration, skipWaiting(): void,
 *   clients: {claim(): Promise<void>},
 *   addEventListener(name: string, listener: (event: WorkerEvent) => void): void}} Scope
 */
const worker = /** @type {Scope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;
const prefix = `pykin ${home} `;
const current = prefix + SITE.folder;
const PATIENCE = 4000;
/** An export changes these without a new build, so the network is asked for them first. */
const CHANGING = ["index.html", "packages.json"];
let retired = false;

worker.addEventListener("install", (event) => {
  event.waitUntil(fill().then(() => worker.skipWaiting()));
});
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => {
  if (event.data !== "fill") return;
  const answer = (/** @type {string} */ build) => () => event.ports[0].postMessage(build);
  event.waitUntil(fill().then(answer(home + SITE.folder), answer("")));
});
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (retired || request.method !== "GET" || !request.url.startsWith(home)) return;
  const path = request.url.slice(home.length).split(/[?#]/)[0] || "index.html";
  if (CHANGING.includes(path)) event.respondWith(changing(event, path));
  else if (/^build-\w+\//.test(path)) event.respondWith(lasting(request));
});

/** Complete the copy. Nothing is stored until all that is missing has arrived whole. */
async function fill() {
  const arrivals = await Promise.all(
    Object.keys(SITE.files).map(async (name) => {
      const had = await kept(name);
      const changes = CHANGING.includes(name);
      if (had && !changes) return [];
      const fresh = await fetch(name, { cache: changes ? "no-cache" : "default" })
        .then((response) => whole(name, response))
        .catch(() => undefined);
      if (!fresh && !had) throw new Error(`${name} is missing, cut short or from another build.`);
      return fresh ? [{ name, fresh }] : [];
    }),
  );
  const cache = await caches.open(current);
  // The page goes last: a copy that has it has all.
  const files = arrivals.flat().sort((a, b) => CHANGING.indexOf(a.name) - CHANGING.indexOf(b.name));
  for (const { name, fresh } of files) await cache.put(name, fresh);
}

/**
 * Return a response that is fit to keep, or nothing.
 * @param {string} name
 * @param {Response} response
 */
async function whole(name, response) {
  const body = await response.blob();
  if (!response.ok) return undefined;
  // Some hosts rewrite text files, but none of them touches a .bin.
  if (name.endsWith(".bin") && body.size !== SITE.files[name]) return undefined;
  if (name === "index.html" && !(await body.text()).includes(SITE.folder)) return undefined;
  if (name === "packages.json" && !(await body.text()).startsWith("{")) return undefined;
  return new Response(body, { headers: response.headers });
}

/** The build before this one stays, for tabs that are still open on it. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== current);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The network first. The copy answers if the host is down or slow.
 * @param {WorkerEvent} event
 * @param {string} name
 */
async function changing(event, name) {
  const arriving = fetch(event.request, { cache: "no-cache" });
  const had = await kept(name);
  if (!had) return arriving;
  const answer = arriving
    .then(async (response) => {
      const fresh = await whole(name, response.clone());
      if (fresh) await (await caches.open(current)).put(name, fresh).catch(() => {});
      else if (await isGone()) await retire();
      return response.status >= 500 && !retired ? had : response;
    })
    .catch(() => had);
  event.waitUntil(answer);
  return Promise.race([answer, new Promise((resolve) => setTimeout(resolve, PATIENCE, had))]);
}

/** @param {Request} request */
async function lasting(request) {
  const had = await caches.match(request, { ignoreVary: true }).catch(() => undefined);
  if (had && request.cache !== "reload") return had;
  return fetch(request).catch(() => had ?? Response.error());
}

/** @param {string} name */
function kept(name) {
  return caches.match(name, { cacheName: current, ignoreVary: true }).catch(() => undefined);
}

/**
 * Whether something else now lives at this address, such as another program on the same port.
 * A host that is down, or that asks for a login, has not said so.
 */
async function isGone() {
  const response = await fetch("sw.js", { cache: "no-store", redirect: "manual" }).catch(() => {});
  if (response?.ok) return !(await response.text()).includes("pykin ");
  return response?.status === 404 || response?.status === 410;
}

async function retire() {
  retired = true;
  await worker.registration.unregister();
  const isOurs = (/** @type {string} */ name) =>
    name.startsWith(prefix) || name === `pykin packages ${home}`;
  await Promise.all((await caches.keys()).filter(isOurs).map((name) => caches.delete(name)));
}

export {};
