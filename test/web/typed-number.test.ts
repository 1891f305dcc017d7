import fc from "fast-check";
import { expect, test } from "vitest";
import { isSame } from "../../web/link/same.ts";
import { readNumber, showNumber } from "../../web/parts/typed-number.ts";

const seeded = { seed: 18, numRuns: 2000 };
const count = { count: true };

test.each([
  ["60,360,000", count, 60_360_000],
  ["60.360.000", count, 60_360_000],
  ["6,03,60,000", count, 60_360_000],
  ["60.36 million", count, 60_360_000],
  ["60,36M", count, 60_360_000],
  ["1.234 million", count, 1_234_000],
  ["200,000", count, 200_000],
  ["200.000", count, 200_000],
  ["200k", count, 200_000],
  ["200000 people", { ...count, unit: "people" }, 200_000],
  ["4,5", {}, 4.5],
  ["0,125", {}, 0.125],
  ["1.234", {}, 1.234],
  ["1,234", { limits: { max: 100 } }, 1.234],
  ["1,500", { limits: { whole: true } }, 1500],
  [" ４．５ ", {}, 4.5],
  ["−2,5e-1", {}, -0.25],
  [".5", {}, 0.5],
  ["1/8", {}, 0.125],
  ["½", {}, 0.5],
  ["7 days", { unit: "days" }, 7],
  ["2 weeks", { unit: "days" }, 14],
  ["3.5 days", { unit: "weeks" }, 0.5],
  ["7.3%", { share: true }, 0.073],
  ["70 %", { unit: "%" }, 70],
])("%s is read", (text, kind, value) => {
  expect(readNumber(text, kind)).toEqual({ value });
});

test.each([
  ["1,500", {}, [1.5, 1500]],
  ["1.000", {}, [1, 1000]],
  ["1,250 million", count, [1_250_000, 1_250_000_000]],
])("%s is asked about", (text, kind, either) => {
  expect(readNumber(text, kind)).toMatchObject({ either });
});

test("half a number, another unit and a number beyond the limits are refused", () => {
  const texts = ["200,", "60,360,", "60,36,0", "1e", "-", "1.2.3", "4 5", "0x10", "1e999", "1/0", "1/2/3", "5-7", "3m"];
  for (const text of [...texts, "2 months", "30%", "Infinity", "5 constructor"])
    expect(readNumber(text, { unit: "days" }), text).toEqual({ problem: expect.stringContaining("cannot be read") });
  for (const text of ["60,3", "200,00", "60,3600"]) expect(readNumber(text, count)).toHaveProperty("problem");
  expect(readNumber("-5", { ...count, limits: { above: 0 } })).toEqual({ problem: "Give a number above 0." });
  expect(readNumber("30", { share: true })).toEqual({ problem: "Give a number from 0 to 1." });
  expect(readNumber("2.5", { limits: { whole: true, min: 1 } })).toEqual({
    problem: "Give a whole number of at least 1.",
  });
});

test("a number in any of these countries' styles is read as itself, or is among those asked about", () => {
  const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR");
  fc.assert(
    fc.property(locale, fc.nat(2e9), fc.nat(2), fc.boolean(), (style, digits, places, isCount) => {
      const value = Number(`${digits}e-${isCount ? 0 : places}`);
      const read = readNumber(value.toLocaleString(style), { count: isCount });
      const isLikeADecimal = !isCount && /^\d{1,3}\.\d{3}$/.test(value.toLocaleString(style));
      if (!isLikeADecimal) expect("value" in read ? [read.value] : read.either).toContain(value);
    }),
    seeded,
  );
});

test("what a box shows reads back as the same number", () => {
  fc.assert(
    fc.property(fc.nat(1e9), fc.nat(9), fc.boolean(), (digits, places, isCount) => {
      const value = Number(`${digits}e-${places}`);
      expect(readNumber(showNumber(value, { count: isCount }), { count: isCount })).toEqual({ value });
    }),
    seeded,
  );
});

test("settings are compared by meaning", () => {
  expect(isSame({ a: 1, set: {}, b: [{ c: 2, d: undefined }] }, { b: [{ c: 2 }], a: 1 })).toBe(true);
  for (const other of [{ a: [2, 1] }, { a: [1] }, { a: [1, 2], b: 0 }, {}, undefined, { a: { 0: 1, 1: 2 } }])
    expect(isSame({ a: [1, 2] }, other)).toBe(false);
  expect(isSame(new File([], "a"), new File([], "a"))).toBe(false);
});
