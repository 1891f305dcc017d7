// `nowcastOf` is not exported, so it is bundled here from the source, with the reader.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const bundle = new URL("../../dist/nowcast-source.js", import.meta.url);
await build({
  stdin: {
    contents: `export { nowcastOf } from "./infer/nowcast/nowcast.ts";
      export { readRegions, readSeries } from "./data/read-series.ts";
      export { incompleteTail } from "./data/incomplete-tail.ts";
      export { timeAxis } from "./data/time-axis.ts";`,
    resolveDir: fileURLToPath(new URL("../../src", import.meta.url)),
  },
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  packages: "external",
});

export const { incompleteTail, nowcastOf, readRegions, readSeries, timeAxis } = await import(bundle);
