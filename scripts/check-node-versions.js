// Runs an installed copy of the package, built by this Node, on the oldest release of each range in `engines` and on
// the newest. They come from the `node` package on npm.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { runnerImport } from "vite";

const run = promisify(execFile);
const DATES = ["2021-03-01", "2021-03-02", "2021-03-03"];
const CASES = [5, 9, 645];
const CSV = Buffer.from(`date,cases\n${DATES.map((date, day) => `${date},${CASES[day]}\n`).join("")}`);

/** `"^20.19 || >=22.12"` gives 20.19.0 and 22.12.0. */
function oldestReleases(engines) {
  return engines.split("||").map((range) => {
    const [, major, minor = 0, patch = 0] = /^\s*(?:\^|>=)(\d+)(?:\.(\d+))?(?:\.(\d+))?\s*$/.exec(range) ?? [];
    assert.ok(major, `Cannot tell the oldest release in "${range}".`);
    return `${major}.${minor}.${patch}`;
  });
}

async function installNode(project, release) {
  const cwd = join(project, "..", `node-${release}`);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "allowScripts": { "node": true } }');
  await run("npm", ["install", "--no-audit", "--no-fund", `node@${release}`], { cwd });
  return join(cwd, "node_modules/node/bin/node");
}

/** The same counts in each format whose reader is loaded on demand. Gives the files' names. */
async function writeData(project) {
  const { workbook } = (await runnerImport("./test/support/workbook.ts")).module;
  const columnData = [
    { name: "date", data: DATES },
    { name: "cases", data: CASES },
  ];
  const files = {
    "cases.xlsx": workbook({ Data: [["date", "cases"], ...DATES.map((date, day) => [new Date(date), CASES[day]])] }),
    "cases.parquet": new Uint8Array(parquetWriteBuffer({ columnData })),
    "cases.zip": zipSync({ "cases.csv": CSV }),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(project, name), bytes);
  return Object.keys(files);
}

/** Runs a program in the project, and fails if Node itself warns of anything. */
async function output(project, node, words) {
  const env = { ...process.env, no_proxy: "*" };
  const { stdout, stderr } = await run(node, words, { cwd: project, env, maxBuffer: 2 ** 28 });
  assert.doesNotMatch(stderr, /\(node:\d+\)/);
  return stdout;
}

async function checkOn(project, node, { locations, mainJob, best }) {
  const version = (await output(project, node, ["--version"])).trim();
  const epikin = (line) => output(project, node, ["node_modules/epikin/dist/cli.js", ...line.split(" ")]);
  assert.match(await epikin("models"), /sir-delay/);
  for (const location of locations) assert.deepEqual(JSON.parse(await epikin(`read ${location} --json`)).values, CASES);

  const { fits } = JSON.parse(await epikin(`${mainJob} --out ${version}.html --out ${version}.png`));
  assert.equal(fits[0].model, best.model);
  assert.ok(Math.abs(fits[0].aic - best.aic) < 0.01, `${version} gives an AIC of ${fits[0].aic}.`);
  assert.match(readFileSync(join(project, `${version}.html`), "utf8"), /<svg/);
  assert.equal(readFileSync(join(project, `${version}.png`), "latin1").slice(1, 4), "PNG");

  const imports = ["epikin", "epikin/charts", "epikin/node"].map((name) => `import "${name}";`);
  await output(project, node, ["--input-type=module", "--eval", imports.join("")]);
  console.log(`The command and the library run on Node ${version}.`);
}

/** `mainJob` is a command line, and `best` the first fit that it gives on this Node. */
export async function checkNodeVersions(project, mainJob, best) {
  const releases = [...oldestReleases(JSON.parse(readFileSync("package.json", "utf8")).engines.node), "latest"];
  const server = createServer((_, response) => response.setHeader("content-encoding", "gzip").end(gzipSync(CSV)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const locations = [...(await writeData(project)), `http://127.0.0.1:${server.address().port}/cases.csv`];
  try {
    await Promise.all(
      releases.map(async (release) =>
        checkOn(project, await installNode(project, release), { locations, mainJob, best }),
      ),
    );
  } finally {
    server.close();
  }
}
