// A report in either browser, against that of the command which the page shows.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Analysis } from "../../../src/index.ts";
import { isUsualArithmetic } from "../../support/arithmetic.ts";
import { scratchFolder } from "../../support/command.ts";
import { root } from "./served.ts";
import { runLine } from "./shell.ts";

/** Models with powers and memory, on a wave that they fit badly: there a last bit moves the third digit. */
export const touchySettings = {
  file: "wave.csv",
  reading: { population: 500_000 },
  analysis: { generationTime: 5, models: ["sir-power", "sir-fractional-recovery"] },
};

export function touchyFile() {
  const folder = scratchFolder();
  const rows = readFileSync(join(root, "examples/outbreak.csv"), "utf8").split("\n");
  writeFileSync(join(folder, touchySettings.file), rows.slice(0, 61).join("\n"));
  return { folder, path: join(folder, touchySettings.file) };
}

/** To the last digit, or where Node's arithmetic may be another, the account's estimates to a millionth. */
export function expectSameReport(shown: Analysis, commands: string[], folder: string) {
  const computed: Analysis = runLine(
    commands.find((line) => line.startsWith("epikin analyze"))!,
    folder,
  );
  expect(shown.fits.length).toBeGreaterThan(1);
  if (isUsualArithmetic) return expect(shown).toEqual(computed);
  const [own, wanted] = [shown, computed].map(({ fits, account }) => fits.find(({ model }) => model === account)!);
  for (const [name, { estimate }] of Object.entries(wanted.parameters))
    expect(Math.abs(own.parameters[name].estimate / estimate - 1)).toBeLessThan(1e-6);
}
