import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { commandLine, parseNumber, parseSettings, parseWhole } from "../../src/cli/options.ts";
import { progressLine } from "../../src/cli/progress.ts";
import { InputError } from "../../src/errors/input-error.ts";

test("numbers are decimal and finite; what Number would misread is refused", () => {
  expect(["2.5", "-1e3", ".5", "1_000"].map(parseNumber)).toEqual([2.5, -1000, 0.5, 1000]);
  for (const text of ["", " ", "0x10", "1,5", "Infinity", "1e999", "5%"])
    expect(() => parseNumber(text)).toThrow("Give a number");
  expect(parseWhole("1e6")).toBe(1_000_000);
  expect(() => parseWhole("1.5")).toThrow("whole");
});

test("settings become a record, and a name set to two values is refused", () => {
  expect(parseSettings(["R0=2.5", " n = 1e3 "])).toEqual({ R0: 2.5, n: 1000 });
  expect(() => parseSettings(["R0=2", "R0=3"])).toThrow("twice");
  expect(() => parseSettings(["R0"], "--start")).toThrow("--start R0=2.5");
});

test("any setting gives one finite number or an InputError", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."a=1.e-_ ") }), (text) => {
    let values: number[];
    try {
      values = Object.values(parseSettings([text]));
    } catch (error) {
      return error instanceof InputError;
    }
    return values.length === 1 && Number.isFinite(values[0]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the command line is quoted, gains its seed, and loses its passwords", () => {
  const words = ["fit", "Côte d'Ivoire.csv", "--queue=redis://me:p@ss w@host:1", "https://u:pw@host/a?token=t"];
  const argv = vi.spyOn(process, "argv", "get").mockReturnValue(["node", "cli.js", ...words]);
  const line = commandLine({ seed: 7 });
  argv.mockRestore();
  expect(line).toBe(
    `epikin fit 'Côte d'\\''Ivoire.csv' '--queue=redis://***@host:1' 'https://u:***@host/a?token=***' --seed 7`,
  );
});

test("progress gives the time left at the pace so far", () => {
  expect(progressLine("Runs", 250, 1000, 10)).toBe(
    `Runs ${"█".repeat(5)}${"░".repeat(15)} 250 of 1,000, about 30 s left`,
  );
});
