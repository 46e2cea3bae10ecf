// Bundles the site's scripts and styles, and prints the source files that went in, as JSON.
// Usage: node bundle.js OUT RUNTIME_INDEX FOLDER..., with the index as JSON and the folders of site/ to take.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { build } from "esbuild";

const [outdir, runtimeIndex, ...folders] = process.argv.slice(2);

/** @type {string[]} */
const sources = [];

/** @param {import("esbuild").BuildOptions} options */
async function bundle(options) {
  const { metafile } = await build({
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome112", "firefox121", "safari16.4"],
    logLevel: "warning",
    // Every script lands directly in assets/, so that each can find the site's root from its own address.
    chunkNames: "assets/[name]-[hash]",
    assetNames: "assets/[name]-[hash]",
    loader: { ".py": "text", ".svg": "file", ".png": "file", ".woff2": "file" },
    ...options,
    metafile: true,
  }).catch(() => process.exit(1)); // esbuild has printed its errors by now
  sources.push(...Object.keys(metafile.inputs));
}

await bundle({ entryPoints: { "service-worker": "site/runtime/worker/service.js" }, format: "iife" });
await bundle({ entryPoints: { "assets/offline": "site/runtime/offline.js" } });

// A page names its workers by hash, and the Python worker names its files by hash, so versions cannot mix.
await bundle({ entryPoints: { "assets/worker": "site/runtime/worker/main.js" }, define: { RUNTIME: runtimeIndex } });
await bundle({ entryPoints: { "assets/painter": "site/painter/main.js" } });

/** @param {string} name */
function hashedAddress(name) {
  const content = readFileSync(`${outdir}/assets/${name}`);
  return JSON.stringify(`${name}?sha256=${createHash("sha256").update(content).digest("hex")}`);
}

const pageEntries = folders
  .filter((folder) => folder !== "painter")
  .flatMap((folder) => ["js", "css"].map((kind) => ({ in: `site/${folder}/main.${kind}`, out: `assets/${folder}` })))
  .filter((entry) => existsSync(entry.in));
await bundle({
  // The client has an address of its own for the tests and the benchmark.
  entryPoints: [{ in: "site/runtime/python.js", out: "assets/python" }, ...pageEntries],
  splitting: true,
  define: { PYTHON_WORKER: hashedAddress("worker.js"), PAINTER_WORKER: hashedAddress("painter.js") },
});

console.log(JSON.stringify(sources));
