/** Registers the service worker. */
import { DOWNLOAD_LOCK, TIDY } from "./names.js";

/** Time for the page to load and start its own downloads, which come first. */
const HEAD_START = 2000;

async function keepOffline() {
  const workers = navigator.serviceWorker;
  workers.controller?.postMessage(TIDY);
  await new Promise((resolve) => setTimeout(resolve, HEAD_START));
  await navigator.locks.request(DOWNLOAD_LOCK, () => {});
  const registration = await workers.register(new URL("../service-worker.js", import.meta.url));
  if (workers.controller && navigator.onLine) await registration.update();
}

// Private windows and plain http have no service workers. The site works there too, but only online.
if ("serviceWorker" in navigator) keepOffline().catch((error) => console.info("Offline use was not set up:", error));
