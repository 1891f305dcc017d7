// node bench/validation/workbench.js [chromium] [firefox-esr] [PATH OF ANOTHER NODE]…
// Compares an analysis in a browser with the command's: with the browser's own Math, and with the workbench's. In a
// browser it runs on one thread, and the command on several. Another Node runs the command itself.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import puppeteer from "puppeteer-core";
import { cli } from "../measure.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const data = (path) => join(process.env.EPIKIN_DATA, path);
const JHU = "jhu/2020-09-13/time_series_covid19_confirmed_global.csv";
const CASES = {
  example: [join(root, "examples/outbreak.csv"), { population: 500_000 }, { generationTime: 5 }],
  Italy: [data(JHU), { region: "Italy", to: "2020-05-31", population: 60_360_000 }, { disease: "covid-19" }],
  "South Korea": [data(JHU), { region: "Korea, South", to: "2020-04-30", population: 51_270_000 }, {}],
  "Sierra Leone": [data("classic/ebola_2014_country_timeseries.csv"), { region: "SierraLeone" }, { disease: "ebola" }],
  "German HUS": [data("late-reports/germany_hus_2011_line_list.csv"), {}, { generationTime: 8 }],
};
const ANALYSIS = `import { analyze, readSeries } from "./src/library.ts";
  globalThis.run = async (text, reading, options) => JSON.stringify(
    await analyze(await readSeries(text, reading), options),
    (_, value) => ArrayBuffer.isView(value) ? [...value] : value,
  );`;

const bundle = (contents, supported) =>
  buildSync({ stdin: { contents, resolveDir: root }, bundle: true, write: false, supported, logLevel: "error" })
    .outputFiles[0].text;
const SCRIPTS = {
  "its own Math": [bundle(ANALYSIS)],
  "the workbench's": [
    bundle('import { installNodeMath } from "./web/compute/math/node-math.ts"; installNodeMath();'),
    bundle(ANALYSIS, { "exponent-operator": false }),
  ],
};

function byCommand(node, [path, reading, options]) {
  const flags = Object.entries({ ...reading, ...options }).flatMap(([key, value]) => [
    `--${key.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`,
    String(value),
  ]);
  const words = [
    cli,
    "analyze",
    path,
    ...flags,
    "--no-lookup",
    "--json",
    "--out",
    join(tmpdir(), "epikin-parity.json"),
  ];
  return JSON.parse(execFileSync(node, words, { maxBuffer: 2 ** 28, stdio: "pipe" }));
}

const numbersIn = (value) =>
  typeof value === "number"
    ? [value]
    : value && typeof value === "object"
      ? Object.values(value).flatMap(numbersIn)
      : [];

/** The largest relative difference in an estimate or the end of an interval, among those with both ends. */
function largestGap(rows, others) {
  const gaps = rows.flatMap(({ model, parameters, outcomes }) => {
    const other = others.find((row) => row.model === model);
    const theirs = { ...other?.parameters, ...other?.outcomes };
    return Object.entries({ ...parameters, ...outcomes }).flatMap(([name, own]) =>
      own?.lower && own.upper && theirs[name]?.lower && theirs[name].upper
        ? ["estimate", "lower", "upper"].map((key) => ({
            size: Math.abs(theirs[name][key] / own[key] - 1),
            at: `${model} ${name} ${key}`,
          }))
        : [],
    );
  });
  const [{ size, at } = { size: 0 }] = gaps.sort((a, b) => b.size - a.size);
  return `${size.toPrecision(2)}${size > 0.01 ? ` (${at})` : ""}`;
}

function describe(wanted, found) {
  const [these, those] = [wanted, found].map(({ fits, rt, forecast, theory }) =>
    numbersIn([fits, rt, forecast, theory]),
  );
  if (these.length === those.length && these.every((value, index) => value === those[index]))
    return `all ${these.length} numbers identical`;
  const standing = ({ model, supported }) =>
    model === wanted.account ? "account" : supported ? "supported" : "unsupported";
  const gaps = ["account", "supported", "unsupported"].map((kind) => {
    const rows = wanted.fits.filter((row) => standing(row) === kind);
    return `${kind} ${rows.length > 0 ? largestGap(rows, found.fits) : "none"}`;
  });
  const [before, after] = [wanted, found].map(({ assumptions }) =>
    Object.values(assumptions).map((own) => own.verdict),
  );
  return `${gaps.join(", ")}, ${before.filter((verdict, at) => verdict !== after[at]).length} verdicts changed`;
}

const wanted = Object.entries(CASES).map(([name, each]) => ({ name, each, result: byCommand(process.execPath, each) }));

async function inBrowser(program) {
  const browser = await puppeteer.launch({
    browser: program === "chromium" ? "chrome" : "firefox",
    executablePath: execFileSync("which", [program], { encoding: "utf8" }).trim(),
    args: program === "chromium" ? ["--no-sandbox"] : [],
    protocolTimeout: 0,
  });
  try {
    for (const { name, each, result } of wanted)
      for (const [kind, scripts] of Object.entries(SCRIPTS)) {
        const page = await browser.newPage();
        for (const script of scripts) await page.evaluate(script);
        const start = performance.now();
        const found = await page.evaluate((...given) => run(...given), readFileSync(each[0], "utf8"), ...each.slice(1));
        const seconds = ((performance.now() - start) / 1000).toFixed(1);
        console.log(
          `${await browser.version()}, ${name}, ${kind}: ${describe(result, JSON.parse(found))}; ${seconds} s`,
        );
        await page.close();
      }
  } finally {
    await browser.close();
  }
}

for (const program of process.argv.length > 2 ? process.argv.slice(2) : ["chromium", "firefox-esr"]) {
  if (basename(program) !== "node") await inBrowser(program);
  else
    for (const { name, each, result } of wanted)
      console.log(
        `${String(execFileSync(program, ["-v"])).trim()}, ${name}: ${describe(result, byCommand(program, each))}`,
      );
}
