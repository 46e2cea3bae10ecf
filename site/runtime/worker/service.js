/** The service worker. It stores one whole deployment of the site, and answers from that alone. */
import { TAKE_OVER } from "../names.js";
import { Store } from "./store.js";

const DOWNLOADS_AT_ONCE = 4;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const store = new Store(new URL("./", location.href));
const filesByAddress = new Map(DEPLOYMENT.files.map((file) => [store.address(file.path), file]));

/** Store every file. If one cannot be stored, the install fails and the older deployment stays in use. */
async function storeSite() {
  const queue = DEPLOYMENT.files.filter((file) => !DEPLOYMENT.onlyIfAsked.includes(file.path));
  const storeRest = async () => {
    for (let file = queue.pop(); file; file = queue.pop()) {
      await store.obtain(file);
      if (!(await store.find(file))) throw new Error(`There is no room to store ${file.path}`);
    }
  };
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, storeRest));
}

/** Another open page would go on asking for the older deployment's files, so wait until there is none. */
async function takeOverIfAlone() {
  const pages = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (pages.filter((page) => page.url.startsWith(worker.registration.scope)).length <= 1) await worker.skipWaiting();
}

async function replaceOlder() {
  // A still newer deployment may be storing its files just now. It will clear up in its turn.
  if (!worker.registration.installing) await store.keepOnly(DEPLOYMENT.files);
  await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(storeSite()));

worker.addEventListener("activate", (event) => event.waitUntil(replaceOlder()));

worker.addEventListener("message", (event) => {
  if (event.data === TAKE_OVER) event.waitUntil(takeOverIfAlone());
});

worker.addEventListener("fetch", (event) => {
  if (event.request.method !== "GET") return;
  const { origin, pathname, search } = new URL(event.request.url);
  const address = origin + pathname;
  const file = filesByAddress.get(address) ?? filesByAddress.get(`${address}index.html`);
  if (file) event.respondWith(store.find(file).then((stored) => stored ?? fetch(event.request)));
  else if (filesByAddress.has(`${address}/index.html`)) event.respondWith(Response.redirect(`${address}/${search}`));
});
