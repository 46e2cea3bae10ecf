// Draws the logo as the PNG icons that installing needs. Usage: node icons.js LOGO OUT BACKGROUND
import { readFileSync, writeFileSync } from "node:fs";
import { initWasm, Resvg } from "@resvg/resvg-wasm";

const [logoPath, out, background] = process.argv.slice(2);
await initWasm(readFileSync("node_modules/@resvg/resvg-wasm/index_bg.wasm"));

const logo = readFileSync(logoPath, "utf8");
// A launcher may cut a maskable icon to any shape, so the logo keeps to the middle of a full square.
const maskable = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
  <rect width="100" height="100" fill="${background}"/>
  ${logo.replace("<svg", '<svg x="15" y="15" width="70" height="70"')}
</svg>`;

writeFileSync(`${out}/icon.svg`, logo);
for (const [name, drawing] of Object.entries({ any: logo, maskable })) {
  for (const size of [192, 512]) {
    const picture = new Resvg(drawing, { fitTo: { mode: "width", value: size } }).render();
    writeFileSync(`${out}/${name}-${size}.png`, picture.asPng());
  }
}
