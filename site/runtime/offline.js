/** Registers the service worker. */
import { withLock } from "./locks.js";
import { REFILL, STARTING_LOCK, TIDY } from "./names.js";

/** Time for the loaded page to start its own downloads, which come first. */
const HEAD_START = 2000;

async function keepOffline() {
  const workers = navigator.serviceWorker;
  workers.controller?.postMessage(TIDY);
  if (document.readyState !== "complete") await new Promise((resolve) => addEventListener("load", resolve));
  await new Promise((resolve) => setTimeout(resolve, HEAD_START));
  await withLock(STARTING_LOCK, () => {});
  const registration = await workers.register(new URL("../service-worker.js", import.meta.url));
  if (!registration.active || !navigator.onLine) return;
  registration.active.postMessage(REFILL);
  await registration.update();
}

// Private windows, plain http and browsers that block site data have no service workers.
// The site works there too, but only online.
if ("serviceWorker" in navigator) keepOffline().catch((error) => console.info("Offline use was not set up:", error));
