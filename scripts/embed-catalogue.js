// The library reads no files, so the version and the model files are written into its source before a build.
// Each model is embedded parsed as well, which keeps the YAML parser out of the command's start-up.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { parse } from "yaml";

export function embedCatalogue(version) {
  const entries = readdirSync("models").map((file) => {
    const text = readFileSync(`models/${file}`, "utf8");
    const document = parse(text);
    return [document.name, { text, json: JSON.stringify(document) }];
  });
  entries.sort(([a], [b]) => (a < b ? -1 : 1));
  mkdirSync("src/model", { recursive: true });
  writeFileSync(
    "src/model/catalogue.generated.ts",
    `export const catalogueFiles: Record<string, { text: string; json: string }> = ${JSON.stringify(Object.fromEntries(entries))};\n`,
  );
  writeFileSync("src/version.generated.ts", `export const version: string = ${JSON.stringify(version)};\n`);
}
