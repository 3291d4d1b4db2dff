// Keeps one whole build for offline use. Every file but index.html sits in a folder named after
// the build's content, so files of two builds cannot be taken for each other.

/**
 * @typedef {Event & {request: Request, waitUntil(work: Promise<unknown>): void,
 *   respondWith(response: Promise<Response>): void}} WorkerEvent
 * @typedef {{registration: {scope: string}, skipWaiting(): void, clients: {claim(): Promise<void>},
 *   addEventListener(name: string, listener: (event: WorkerEvent) => void): void}} Scope
 */
const worker = /** @type {Scope} */ (/** @type {unknown} */ (self));
const home = worker.registration.scope;
const prefix = `pykin ${home} `;
const current = prefix + SITE.folder;
const PATIENCE = 4000;

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(home)) return;
  const path = request.url.slice(home.length).split(/[?#]/)[0];
  if (path === "" || path === "index.html") event.respondWith(page(request));
  else if (/^(build-\w+|packages)\//.test(path)) event.respondWith(file(request, path));
});

/** Store nothing until every file has arrived whole, and from this build. */
async function install() {
  const files = await Promise.all(
    Object.entries(SITE.files).map(async ([name, size]) => {
      const isPage = name === "index.html";
      const response = await fetch(name, { cache: isPage ? "no-cache" : "default" });
      const body = await response.blob();
      // Some hosts rewrite text files, but none of them touches a .bin.
      const whole = !name.endsWith(".bin") || body.size === size;
      if (!response.ok || !whole || (isPage && !(await body.text()).includes(SITE.folder))) {
        throw new Error(`${name} is missing, cut short or from another build.`);
      }
      return { name, response: new Response(body, { headers: response.headers }) };
    }),
  );
  const cache = await caches.open(current);
  await Promise.all(files.map(({ name, response }) => cache.put(name, response)));
  worker.skipWaiting();
}

/** The build before this one stays, for tabs that are still open on it. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== current);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * The network first, so that a new deployment shows at the next visit.
 * @param {Request} request
 */
async function page(request) {
  const kept = await caches.match("index.html", { cacheName: current });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!kept) return fresh;
  return Promise.race([
    fresh.then(
      (response) => (response.status >= 500 ? kept : response),
      () => kept,
    ),
    new Promise((resolve) => setTimeout(resolve, PATIENCE, kept)),
  ]);
}

/**
 * @param {Request} request
 * @param {string} path
 */
async function file(request, path) {
  const kept = await caches.match(request, { ignoreVary: true });
  if (kept && request.cache !== "reload") return kept;
  const response = await fetch(request).catch(() => kept ?? Response.error());
  if (response.ok && path.startsWith("packages/")) {
    await (await caches.open(current)).put(request, response.clone());
  }
  return response;
}

export {};
