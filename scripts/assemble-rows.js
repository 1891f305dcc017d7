// Assembles the smoother's WebAssembly before a build, so that no fit waits for an assembler to load.
import { readFileSync, writeFileSync } from "node:fs";
import compile from "watr/compile";

export function assembleRows() {
  const bytes = compile(readFileSync("src/numerics/gaussian/rows.wat", "utf8"));
  writeFileSync(
    "src/numerics/gaussian/rows.generated.ts",
    `export const ROWS_MODULE: Uint8Array<ArrayBuffer> = /* @__PURE__ */ Uint8Array.of(${bytes.join(", ")});\n`,
  );
}
