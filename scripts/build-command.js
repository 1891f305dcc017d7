// The command is one script with its bytecode beside it (see src/cli/launch.ts), since loading some thirty modules
// takes longer than most commands' work. Each module inside is still run only when a command needs it.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Small packages that nearly every run loads. The others stay outside the script. */
const INLINED = ["commander", "d3-random"];

/** esbuild leaves other characters in regular expressions and comments, and one of them makes the file slow to read. */
function toAscii(source) {
  return source.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The script loads packages with `require`, which gives a default export as a member. esbuild takes it to be the whole. */
const withDefaultExports = (source) => source.replace(/(__toESM\(require\("[^"]+"\)), 1\)/g, "$1)");

export async function buildCommand() {
  const notices = INLINED.map((name) => `/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`);
  const otherPackages = {
    name: "other-packages",
    setup: ({ onResolve }) =>
      onResolve({ filter: /^[^./]/ }, ({ path }) => (INLINED.includes(path) ? undefined : { external: true })),
  };
  const common = { bundle: true, platform: "node", target: "es2023", logLevel: "warning" };
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["./src/cli/main.ts"],
    write: false,
    format: "cjs",
    plugins: [otherPackages],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "commandUrl" },
    banner: { js: '(function (require, commandUrl) { "use strict";' },
    footer: { js: ["})", ...notices].join("\n") },
  });
  writeFileSync("dist/command.js", toAscii(withDefaultExports(outputFiles[0].text)));
  await build({ ...common, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.js", format: "esm" });
  chmodSync("dist/cli.js", 0o755);
  const env = { ...process.env, EPIKIN_SAVE_BYTECODE: "1" };
  execFileSync(process.execPath, ["dist/cli.js", "simulate", "sir"], { env, stdio: "pipe" });
}
