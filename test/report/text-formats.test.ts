import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { tableToCsv } from "../../src/report/csv.ts";
import { resultToJson } from "../../src/report/json.ts";
import type { Block } from "../../src/report/page.ts";
import { pageToText } from "../../src/report/text.ts";
import { page } from "./gallery.ts";

test("CSV gives back any text to an independent reader, and numbers in full", () => {
  const text = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", ";", "é") });
  const property = fc.property(text, fc.double({ noNaN: true, noDefaultInfinity: true }), (words, number) => {
    const [, row] = Papa.parse<string[]>(tableToCsv({ columns: ["a", "b"], rows: [[words, number]] }), {
      delimiter: ",",
    }).data;
    expect([row[0], Number(row[1])]).toEqual([words, number + 0]);
  });
  fc.assert(property, { seed: 1 });
});

test("CSV disarms formulas, leaves negative numbers alone, and leaves missing values empty", () => {
  const rows = [["=1+1", "@x", " +A1", "-2+3", "-2.5", -3, null, NaN]];
  expect(tableToCsv({ columns: ["=h"], rows })).toBe("'=h\n'=1+1,'@x,' +A1,'-2+3,-2.5,-3,,\n");
});

test("JSON holds typed arrays as arrays, and explains a null that stands for an infinite value", () => {
  expect(JSON.parse(resultToJson({ a: { b: Float64Array.of(1, Infinity) } }))).toEqual({
    a: { b: [1, null] },
    warnings: [expect.stringContaining("a.b")],
  });
  expect(JSON.parse(resultToJson({ a: 1 }))).toEqual({ a: 1, warnings: [] });
});

test("a terminal table sets numbers flush right, and allows for wide characters", () => {
  const rows = [
    ["東京", 1234.5],
    ["Bern", null],
  ];
  const text = pageToText({ title: "T", blocks: [{ type: "table", table: { columns: ["Place", "n"], rows } }] });
  expect(text).toBe("T\n\nPlace      n\n─────  ─────\n東京   1,235\nBern       –\n");
});

test("control characters in users' text never reach the terminal", () => {
  const name = "a\x1b[2J\x9b\r\u202eb";
  const blocks: Block[] = [
    { type: "table", table: { columns: [name], rows: [[name]], caption: name } },
    { type: "facts", items: [[name, name]] },
    { type: "list", items: [name] },
    { type: "code", text: name },
  ];
  expect(pageToText({ title: name, subtitle: name, blocks }).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("text fits the width given, and a heading over nothing but charts is dropped", () => {
  const blocks: Block[] = [...page.blocks, { type: "heading", text: "Pictures" }, { type: "charts", charts: [] }];
  const text = pageToText({ ...page, blocks }, { width: 90 });
  expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(90);
  expect(text).toContain("Models");
  expect(text).not.toContain("Pictures");
});
