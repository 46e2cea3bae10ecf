/** Names that the page and its workers must agree on. */

/** The lock that Python workers share while they start. Storing the site for offline use waits for it. */
export const DOWNLOAD_LOCK = "erdlite starting";

/** The message with which a page that has just loaded asks the service worker to delete older deployments. */
export const TIDY = "tidy";
