// Bundles the site's scripts and styles. Usage: node bundle.js OUT [FOLDER...], with the folders of site/ to take.
// Prints the source files that went in, as JSON.
import { existsSync } from "node:fs";
import { build } from "esbuild";

const [outdir, ...folders] = process.argv.slice(2);

// The client has an address of its own for the tests and the benchmark.
const client = { in: "site/runtime/python.js", out: "assets/python" };
const pageEntries = folders.flatMap((folder) =>
  ["js", "css"].map((kind) => ({ in: `site/${folder}/main.${kind}`, out: `assets/${folder}` })),
);

/** @type {import("esbuild").BuildOptions & { metafile: true }} */
const shared = {
  outdir,
  bundle: true,
  minify: true,
  metafile: true,
  target: ["chrome112", "firefox115", "safari16.4"],
  logLevel: "warning",
  assetNames: "assets/[name]-[hash]",
  loader: { ".py": "text", ".svg": "file", ".png": "file", ".woff2": "file" },
};

// Every script lands directly in assets/, so that each can find the site's root from its own address.
const builds = [
  build({
    ...shared,
    entryPoints: [client, ...pageEntries.filter((entry) => existsSync(entry.in))],
    format: "esm",
    splitting: true,
    chunkNames: "assets/[name]-[hash]",
  }),
  build({
    ...shared,
    entryPoints: { "assets/worker": "site/runtime/worker/main.js", "assets/offline": "site/runtime/offline.js" },
    format: "esm",
  }),
  build({ ...shared, entryPoints: { "service-worker": "site/runtime/worker/service.js" }, format: "iife" }),
];

// esbuild has printed its errors by the time that it rejects.
const results = await Promise.all(builds).catch(() => process.exit(1));
console.log(JSON.stringify(results.flatMap((result) => Object.keys(result.metafile.inputs))));
