/** Web locks, where the browser gives them. Plain http has none, and a browser that blocks site data refuses them. */

/**
 * Do the work under a lock, or else without one.
 * @template T
 * @param {string} name
 * @param {() => T | Promise<T>} work
 * @param {LockMode} [mode]
 * @returns {Promise<T>}
 */
export async function withLock(name, work, mode = "exclusive") {
  let isGranted = false;
  try {
    return await navigator.locks.request(name, { mode }, () => {
      isGranted = true;
      return work();
    });
  } catch (error) {
    if (isGranted) throw error;
    return work();
  }
}
