/** Registers the service worker, and moves on to a newer deployment when that loses nobody's work. */
import { DOWNLOAD_LOCK, TAKE_OVER } from "./names.js";

/** Time for the page to load and start its own downloads, which come first. */
const HEAD_START = 2000;

async function keepOffline() {
  const workers = navigator.serviceWorker;
  const root = new URL("..", import.meta.url);

  // A deployment that was stored during an earlier visit takes over now, while this page holds nothing yet.
  const waiting = (await workers.getRegistration(root))?.waiting;
  if (waiting && workers.controller) {
    workers.addEventListener("controllerchange", () => location.reload(), { signal: AbortSignal.timeout(3000) });
    waiting.postMessage(TAKE_OVER);
  }

  await new Promise((resolve) => setTimeout(resolve, HEAD_START));
  await navigator.locks.request(DOWNLOAD_LOCK, () => {});
  const registration = await workers.register(new URL("service-worker.js", root));
  if (workers.controller && navigator.onLine) await registration.update();
}

// Private windows and plain http have no service workers. The site works there too, but only online.
if ("serviceWorker" in navigator) keepOffline().catch((error) => console.info("Offline use was not set up:", error));
