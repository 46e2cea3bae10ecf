// Compiles the modules of Python's standard library that every start imports. Usage: node precompile.js OUT WHEEL...
// Pyodide ships them as source, and compiling them takes most of its start. Only its own Python can make the bytecode.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const [out, ...wheels] = process.argv.slice(2);
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
await pyodide.loadPackage(wheels, { messageCallback() {} });
pyodide.runPython(readFileSync(new URL("precompile.py", import.meta.url), "utf8"));
writeFileSync(`${out}/python_stdlib.zip`, pyodide.FS.readFile("compiled.zip"));
