/** The site's files. The build writes this at the top of the service worker. */
declare const DEPLOYMENT: { files: import("./store.js").SiteFile[]; onlyIfAsked: string[] };

/** The bundler turns a Python file into its text. */
declare module "*.py" {
  const source: string;
  export default source;
}
