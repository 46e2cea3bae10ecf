/** Names that the page and its workers must agree on. */

/** Python workers share this lock until their first work is done. Storing the site for offline use waits for it. */
export const STARTING_LOCK = "erdlite starting";

/** The message with which a page that has just loaded asks the service worker to delete older deployments. */
export const TIDY = "tidy";

/** The message with which a page asks the service worker to store again whatever the browser has deleted. */
export const REFILL = "refill";
