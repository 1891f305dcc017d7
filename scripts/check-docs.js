// Runs the manual's examples, page by page in a copy of examples/, and follows its links.
// An `sh` block runs if it starts with "epikin", and a `js` block always. Name pages to check only those.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

const everyPage = [
  "README.md",
  ...readdirSync("docs", { recursive: true })
    .filter((file) => file.endsWith(".md"))
    .map((file) => join("docs", file)),
];
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, "")
    .replaceAll(" ", "-");

function fail(page, what) {
  console.error(`${page}: ${what}`);
  process.exitCode = 1;
}

function followLinks(page, text) {
  for (const [, link] of text.replace(/```[^]*?```|`.*?`/g, "").matchAll(/\]\((?!https?:)([^)]+)\)/g)) {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    const headings = () =>
      [...readFileSync(target, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
    if (!existsSync(target) || (anchor && !headings().includes(anchor))) fail(page, `nothing is at ${link}`);
  }
}

function runExamples(page, text) {
  const cwd = mkdtempSync(join(tmpdir(), "epikin-docs-"));
  cpSync("examples", cwd, { recursive: true });
  cpSync("examples", join(cwd, "examples"), { recursive: true });
  const bin = join(cwd, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(resolve("."), join(cwd, "node_modules/epikin"));
  symlinkSync(resolve("dist/cli.js"), join(bin, "epikin"));
  const options = {
    cwd,
    encoding: "utf8",
    timeout: 300_000,
    maxBuffer: 2 ** 28,
    env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
  };
  const blocks = [...text.matchAll(/^```(sh|js)\n([^]*?)^```/gm)].filter(
    ([, language, code]) => language === "js" || /^(#.*\n)*epikin /.test(code),
  );
  for (const [, language, code] of blocks) {
    const { status, stderr } =
      language === "js"
        ? spawnSync(process.execPath, ["--input-type=module", "-e", code], options)
        : spawnSync("bash", ["-e", "-c", code], options);
    if (status !== 0) fail(page, `this example failed:\n${code}\n${stderr}`);
  }
  rmSync(cwd, { recursive: true });
  console.log(`${page}: ran ${blocks.length} examples`);
}

for (const page of process.argv.length > 2 ? process.argv.slice(2) : everyPage) {
  const text = readFileSync(page, "utf8");
  followLinks(page, text);
  runExamples(page, text);
}
