// Builds dist/. With --quick, only the JavaScript: the type declarations and the workbench stay as they are.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { assembleRows } from "./assemble-rows.js";
import { buildCommand } from "./build-command.js";
import { embedCatalogue } from "./embed-catalogue.js";

const quick = process.argv.includes("--quick");
const run = (script, ...words) => execFileSync(process.execPath, [script, ...words], { stdio: "inherit" });

embedCatalogue(JSON.parse(readFileSync("package.json", "utf8")).version);
assembleRows();
for (const file of existsSync("dist") ? readdirSync("dist") : [])
  if (!quick || file.includes(".")) rmSync(`dist/${file}`, { recursive: true });
await build({
  entryPoints: {
    index: "src/library.ts",
    charts: "src/charts-library.ts",
    node: "src/node.ts",
    "job-thread": "src/node/job-thread.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2023",
  packages: "external",
  logLevel: "warning",
});
await buildCommand();

if (!quick) {
  run("node_modules/typescript/bin/tsc");
  run("node_modules/vite/bin/vite.js", "build", "web", "--logLevel", "warn");
}
