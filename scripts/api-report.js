// Compares the built package's interface with the reports in etc/. With --update, writes them.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { execFileSync } from "node:child_process";

const update = process.argv.includes("--update");
const quiet = { default: { logLevel: "none" } };

function libraryMatches(entry) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: `dist/types/${entry}.d.ts`,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: "es2023", module: "nodenext", skipLibCheck: true, types: ["node"] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: "etc",
        reportTempFolder: "node_modules/.cache/api",
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { ...quiet, "ae-forgotten-export": { logLevel: "none" } },
        tsdocMessageReporting: quiet,
      },
    },
  });
  return Extractor.invoke(config, { localBuild: update, printApiReportDiff: !update }).succeeded;
}

/** Every command with its arguments and flags, as its help gives them. */
function commandReport() {
  const help = (...words) => execFileSync(process.execPath, ["dist/cli.js", ...words, "--help"], { encoding: "utf8" });
  const listed = (text, heading) =>
    [
      ...text
        .split(`\n${heading}:\n`)[1]
        .split("\n\n")[0]
        .matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm),
    ].map(([, name]) => name);
  const names = listed(help(), "Commands").filter((name) => !name.startsWith("help"));
  const describe = (...words) => {
    const text = help(...words);
    const own = [text.split("\n")[0].replace("Usage: ", ""), ...text.match(/^ {2}-\S.*?(?= {2}|$)/gm)].join("\n");
    const inner = text.includes("\nCommands:\n") ? listed(text, "Commands").map((line) => line.split(" ")[0]) : [];
    return [own, ...inner.filter((name) => name !== "help").flatMap((name) => describe(...words, name))];
  };
  return `${names.flatMap((name) => describe(name)).join("\n\n")}\n`;
}

const commands = commandReport();
if (update) writeFileSync("etc/commands.txt", commands);
const matches = [
  ...["index", "charts", "node"].map(libraryMatches),
  commands === readFileSync("etc/commands.txt", "utf8"),
];
if (matches.includes(false)) {
  console.error(
    'The interface differs from etc/. Nothing released may be removed or changed. After an addition, run "npm run api".',
  );
  process.exitCode = 1;
} else console.log("The interface matches etc/.");
