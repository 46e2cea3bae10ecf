/** The site's files. The build writes this at the top of the service worker. */
declare const DEPLOYMENT: { files: import("./store.js").SiteFile[]; onlyIfAsked: string[] };

/** What the Python worker can load. The bundler fills it in. */
declare const RUNTIME: {
  /** The folder of Pyodide's core. */
  core: string;
  lock: import("pyodide").Lockfile;
  /** The packages that are loaded with the core. */
  atStart: string[];
  files: import("./store.js").SiteFile[];
};

/** The bundler turns a Python file into its text. */
declare module "*.py" {
  const source: string;
  export default source;
}
