/**
 * The browser's copy of the site, shared by the Python worker and the service worker.
 *
 * Each file is stored under its hash. So whichever worker wants it first downloads it for both, a deployment never
 * sees another's files, and a new deployment downloads only what changed.
 */
import { withLock } from "../locks.js";

/** @typedef {{ path: string, size: number, sha256: string }} SiteFile */

const STALL_MILLISECONDS = 60_000;

export class Store {
  #root;

  /** @param {URL} root  The address of the site. */
  constructor(root) {
    this.#root = root;
  }

  /** @param {string} path */
  address(path) {
    return new URL(path.split("/").map(encodeURIComponent).join("/"), this.#root).href;
  }

  /**
   * The stored file, if there is one.
   * @param {SiteFile} file
   */
  find(file) {
    return this.match(this.#key(file));
  }

  /**
   * @param {string} key  A file's address, with `?sha256=` and its hash.
   * @param {CacheQueryOptions} [options]
   */
  async match(key, options) {
    try {
      return await (await this.#open()).match(key, options);
    } catch {
      return undefined; // storage is off, as in some private windows
    }
  }

  /**
   * The file, from the store or else downloaded, checked and stored if there is room.
   * @param {SiteFile} file
   * @param {(received: number) => void} [onBytes]
   * @returns {Promise<Response>}
   */
  obtain(file, onBytes) {
    return withLock(this.#key(file), async () => (await this.find(file)) ?? this.#download(file, onBytes));
  }

  /**
   * Delete everything but these files.
   * @param {SiteFile[]} files
   */
  async keepOnly(files) {
    const cache = await this.#open();
    const wanted = new Set(files.map((file) => this.#key(file)));
    const stale = (await cache.keys()).filter((request) => !wanted.has(request.url));
    await Promise.all(stale.map((request) => cache.delete(request)));
  }

  /**
   * @param {SiteFile} file
   * @param {(received: number) => void} [onBytes]
   */
  async #download(file, onBytes) {
    // The browser's own cache may hold the file already. If what it holds is stale, go round every cache.
    const response =
      (await fetchChecked(this.address(file.path), "force-cache", file, onBytes)) ??
      (await fetchChecked(this.#key(file), "reload", file, onBytes));
    if (!response) throw new Error(`${file.path} is missing from the server, damaged or from another version`);
    try {
      await (await this.#open()).put(this.#key(file), response.clone());
    } catch {
      // Storage is off or full. The download is still good.
    }
    return response;
  }

  #open() {
    return caches.open(`erdlite ${this.#root.pathname}`);
  }

  /** @param {SiteFile} file */
  #key(file) {
    return `${this.address(file.path)}?sha256=${file.sha256}`;
  }
}

/**
 * Download a file, and return nothing if the server gives anything else.
 * @param {string} address
 * @param {RequestCache} cache
 * @param {SiteFile} file
 * @param {(received: number) => void} [onBytes]
 */
async function fetchChecked(address, cache, file, onBytes) {
  const stall = new AbortController();
  const watch = () => setTimeout(() => stall.abort(new Error(`${file.path} stopped arriving`)), STALL_MILLISECONDS);
  let timer = watch();
  try {
    const response = await networkFetch(address, { cache, signal: stall.signal });
    if (!response.ok || !response.body) return undefined;
    const content = new Uint8Array(file.size);
    let received = 0;
    const reader = response.body.getReader();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if (received + part.value.length > file.size) return undefined;
      content.set(part.value, received);
      received += part.value.length;
      onBytes?.(received);
      clearTimeout(timer);
      timer = watch();
    }
    if (received < file.size || !(await hashMatches(content, file))) return undefined;
    return new Response(content, { headers: storedHeaders(response, file) });
  } finally {
    clearTimeout(timer);
  }
}

/** The real `fetch`, taken before the Python worker replaces it. */
export const networkFetch = fetch.bind(self);

/**
 * @param {Uint8Array<ArrayBuffer>} content
 * @param {SiteFile} file
 */
async function hashMatches(content, file) {
  if (!crypto.subtle) return true; // plain http has no hashing, and the size must do
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === file.sha256;
}

/**
 * @param {Response} response
 * @param {SiteFile} file
 */
function storedHeaders(response, file) {
  const headers = new Headers(response.headers);
  for (const name of ["Content-Encoding", "Content-Length", "Vary"]) headers.delete(name);
  if (file.path.endsWith(".wasm")) headers.set("Content-Type", "application/wasm"); // some hosts do not know it
  return headers;
}
