// Compiles Python modules to bytecode. Usage: node precompile.js libraries|package OUT WHEEL...
// Pyodide and its wheels come as source, and compiling that takes most of a start. Only its own Python can do it.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { loadPyodide } from "pyodide";

const [part, out, ...wheels] = process.argv.slice(2);
// Bytecode that knows its lines but not its columns is a quarter smaller.
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" } });
const { FS } = pyodide;
if (part === "libraries") await pyodide.loadPackage(wheels, { messageCallback() {} });
for (const folder of ["wheels", "out"]) FS.mkdir(folder);
for (const wheel of wheels) FS.writeFile(`wheels/${basename(wheel)}`, readFileSync(wheel));
pyodide.runPython(readFileSync(new URL("precompile.py", import.meta.url), "utf8"));
pyodide.runPython(`compile_${part}()`);
for (const name of FS.readdir("out")) {
  if (!name.startsWith(".")) writeFileSync(`${out}/${name}`, FS.readFile(`out/${name}`));
}
