/**
 * The service worker. It takes over once it has stored one whole deployment, and gives new pages that one.
 *
 * Pages of an older deployment may still be open. They name their scripts and their Python by hash, and those files
 * stay in the store until the last such page has gone.
 */
import { REFILL, TIDY } from "../names.js";
import { Store } from "./store.js";

const DOWNLOADS_AT_ONCE = 4;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const store = new Store(new URL("./", location.href));
const filesByAddress = new Map(DEPLOYMENT.files.map((file) => [store.address(file.path), file]));

/** Store every file that is not stored yet. */
async function fill() {
  const queue = DEPLOYMENT.files.filter((file) => !DEPLOYMENT.onlyIfAsked.includes(file.path));
  const storeRest = async () => {
    for (let file = queue.pop(); file; file = queue.pop()) {
      await store.obtain(file);
      if (!(await store.find(file))) throw new Error(`There is no room to store ${file.path}`);
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, storeRest));
}

/** If one file cannot be stored, the install fails and the older deployment stays in use. */
async function install() {
  await fill();
  await worker.skipWaiting();
}

/** Delete other deployments' files, unless another page may need them or a newer deployment is on its way in. */
async function tidy() {
  const pages = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  const { scope, installing, waiting } = worker.registration;
  const alone = pages.filter((page) => page.url.startsWith(scope)).length <= 1;
  if (alone && !installing && !waiting) await store.keepOnly(DEPLOYMENT.files);
}

/** @param {Request} request */
async function answer(request) {
  const { origin, pathname, search } = new URL(request.url);
  const address = origin + pathname;
  if (filesByAddress.has(`${address}/index.html`)) return Response.redirect(`${address}/${search}`);
  return (await findStored(request, address)) ?? fetch(request);
}

/**
 * @param {Request} request
 * @param {string} address  The request's, without its query.
 */
function findStored(request, address) {
  if (request.url.startsWith(`${address}?sha256=`)) return store.match(request.url);
  const file = filesByAddress.get(address) ?? filesByAddress.get(`${address}index.html`);
  if (file) return store.find(file);
  // An older page's script that has its hash in its name.
  return request.mode === "navigate" ? undefined : store.match(address, { ignoreSearch: true });
}

worker.addEventListener("install", (event) => event.waitUntil(install()));

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("message", (event) => {
  if (event.data === TIDY) event.waitUntil(tidy());
  // This fails if the server is away or has a newer deployment. The next visit, or that deployment, then mends it.
  if (event.data === REFILL) event.waitUntil(fill().catch((error) => console.info("Not stored again:", error)));
});

worker.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(worker.registration.scope)) event.respondWith(answer(event.request));
});
