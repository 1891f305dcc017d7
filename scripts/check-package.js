// Uses the package as others would, outside this folder: from a tarball, from a git URL, in TypeScript, in a page,
// and on other versions of Node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { checkNodeVersions } from "./check-node-versions.js";

const scratch = mkdtempSync(join(tmpdir(), "epikin-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const MAIN_JOB =
  "analyze node_modules/epikin/examples/outbreak.csv --population 500000 --set infectiousPeriod=5 --threads 2 --json";
/** The peak of textbook SIR at R0 = 2.5, as a share of the population. */
const PEAK = (1 - (1 + Math.log(2.5)) / 2.5).toFixed(4);

/** A new project with the package installed, and the best fit that the main job gives in it. */
function install(name, from) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, "npm", "install", "--no-audit", "--no-fund", from);
  const words = `${MAIN_JOB} --out report.html --out fits.png`;
  const { fits } = JSON.parse(run(project, "node_modules/.bin/epikin", ...words.split(" ")));
  assert.match(fits[0].model, /change/);
  assert.match(readFileSync(join(project, "report.html"), "utf8"), /<svg/);
  assert.ok(existsSync(join(project, "node_modules/epikin/dist/web/index.html")));
  console.log(`The main job runs from a ${name}.`);
  return { project, best: fits[0] };
}

function checkTypeScript(project) {
  const source = `import { builtinModel, simulate, type Simulation } from "epikin";
    import { pageToHtml, simulationView } from "epikin/charts";
    import { threadRunner } from "epikin/node";
    const model = builtinModel("sir");
    const run: Simulation = simulate(model, { parameters: { R0: 2.5 } });
    // @ts-expect-error The types are real, so a misspelt option is refused.
    export const misspelt = (): Simulation => simulate(model, { untill: 5 });
    threadRunner().close();
    console.log(((run.summary.peak ?? 0) / 1e6).toFixed(4), pageToHtml(simulationView(run, model).page()).includes("<svg"));`;
  writeFileSync(join(project, "use.ts"), source);
  run(project, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2023", "use.ts");
  assert.equal(run(project, process.execPath, "use.js"), `${PEAK} true\n`);
  console.log("A TypeScript project compiles and runs.");
}

async function checkPage(root) {
  const script = `import { builtinModel, simulate } from "epikin";
    import { chartToSvg } from "epikin/charts";
    const { time, states, summary } = simulate(builtinModel("sir"));
    document.body.innerHTML = chartToSvg({ title: "I", x: { label: "t" }, y: { label: "I" }, marks: [{ type: "line", x: time, y: states.I }] });
    document.title = (summary.peak / 1e6).toFixed(4);`;
  writeFileSync(join(root, "index.html"), `<!doctype html><script type="module">${script}</script>`);
  const options = { root, configFile: false, logLevel: "warn" };
  await build(options);
  const server = await preview({ ...options, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await chromium.launch({ executablePath: run(root, "which", "chromium").trim() });
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForSelector("svg");
    assert.equal(await page.title(), PEAK);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
  console.log("A Vite page builds and draws.");
}

run(".", "npm", "pack", "--silent", "--pack-destination", scratch);
const tarball = join(scratch, `epikin-${JSON.parse(readFileSync("package.json", "utf8")).version}.tgz`);
run(".", "node_modules/.bin/publint", "--strict", tarball);
const { project, best } = install("tarball", tarball);
await checkNodeVersions(project, MAIN_JOB, best);
checkTypeScript(project);
await checkPage(project);
install("git-url", `git+${pathToFileURL(".")}`);
