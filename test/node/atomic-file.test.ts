import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { writeFileAtomically } from "../../src/node/atomic-file.ts";
import { scratchFolder } from "../support/command.ts";

/** A folder that holds `out.csv`, and a script that writes `content` over it. */
function overwriter(content: string) {
  const [folder, script] = [scratchFolder(), join(scratchFolder(), "write.mjs")];
  writeFileSync(join(folder, "out.csv"), "old");
  const contents = `import { writeFileAtomically } from "./atomic-file.ts"; await writeFileAtomically("out.csv", ${content});`;
  const resolveDir = fileURLToPath(new URL("../../src/node", import.meta.url));
  buildSync({ stdin: { contents, resolveDir }, outfile: script, bundle: true, format: "esm", platform: "node" });
  const untouched = () =>
    expect([readdirSync(folder), readFileSync(join(folder, "out.csv"), "utf8")]).toEqual([["out.csv"], "old"]);
  return { folder, script, untouched };
}

test("writing through a link replaces the file behind it, and keeps its permissions", async () => {
  const folder = scratchFolder();
  const [file, link] = [join(folder, "a.csv"), join(folder, "b.csv")];
  writeFileSync(file, "old", { mode: 0o600 });
  symlinkSync(file, link);
  await writeFileAtomically(link, ["n", "ew"]);
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
    "new",
    0o600,
    true,
  ]);
});

test("running out of room leaves the old file and nothing else", () => {
  const { folder, script, untouched } = overwriter(`"x".repeat(1e6)`);
  const { stderr } = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$0" "$1"', process.execPath, script], { cwd: folder });
  expect(String(stderr)).toContain("no room on the disk");
  untouched();
});

test("Ctrl-C in the middle of a file leaves the old file and nothing else", async () => {
  const stalling = `(async function* () { yield "half"; console.log("begun"); await new Promise((go) => setTimeout(go, 1e5)); })()`;
  const { folder, script, untouched } = overwriter(stalling);
  const child = spawn(process.execPath, [script], { cwd: folder });
  await once(child.stdout, "data");
  expect(readdirSync(folder)).toHaveLength(2);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  untouched();
});
