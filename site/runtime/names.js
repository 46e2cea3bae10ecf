/** Names that the page and its workers must agree on. */

/** The lock that Python workers share while they start. Storing the site for offline use waits for it. */
export const DOWNLOAD_LOCK = "erdlite starting";

/** The message that asks a waiting service worker to replace the active one. */
export const TAKE_OVER = "take over";
