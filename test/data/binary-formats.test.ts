import { readFileSync } from "node:fs";
import { crc32 as zlibCrc32, gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../src/data/bytes/crc32.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { readTable } from "../../src/data/table/read-table.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { refusal, shown } from "../support/reading.ts";
import { describeInZones } from "../support/time-zones.ts";
import { workbook } from "../support/workbook.ts";

const input = (name: string) => readFileSync(`test/inputs/${name}`);
const PLAIN = "03-01=5 03-02=9";
const [first, second] = [new Date("2021-03-01"), new Date("2021-03-02")];
const rows = [
  ["date", "cases"],
  [first, 5],
  [second, 9],
];
const edited = (...changes: [string | RegExp, string][]) =>
  workbook({ Data: rows }, { edit: (xml) => changes.reduce((text, [from, to]) => text.replace(from, to), xml) });
const formatted = (code: string): [string, string] => [
  "<cellXfs>",
  `<numFmts><numFmt numFmtId="14" formatCode="${code}"/></numFmts><cellXfs>`,
];

describeInZones("a workbook", () => {
  test.each(["d1904-true.xlsx", "t-d.xlsx", "chartsheet.xlsx", "no-r.xlsx"])("%s has its dates", async (name) => {
    expect(await shown(input(name))).toBe("03-13=5 03-14=9 03-15=7 03-16=12");
  });
  const from1904 = (flag: string): [string | RegExp, string][] => [
    ["<sheets>", `<workbookPr date1904="${flag}"/><sheets>`],
    ["44256", "42794"],
    ["44257", "42795"],
  ];
  test.each(
    Object.entries({
      "that counts from 1904": edited(...from1904("1")),
      "that counts from 1904 in unformatted cells": edited(...from1904("true"), [/ s="1"/g, ""]),
      "that says it does not": edited(["<sheets>", '<workbookPr date1904="false"/><sheets>']),
      "with dates written out": edited(
        [/s="1"><v>44256/, 't="d"><v>2021-03-01T23:30:00'],
        [/s="1"><v>44257/, 't="d"><v>2021-03-02'],
      ),
      "with a date a hair short of midnight": edited(["44257", "44256.99999999999"]),
      "with a format in words": edited(formatted("[$-407]d&quot;. &quot;mmmm\\ yyyy;@")),
      "without references to rows": edited([/<row r="\d+"/g, "<row"]),
      "with references to some cells": edited([/ r="[B-Z]\d+"/g, ""]),
      "with prefixes": edited([/<(\/?)(?!Rel)(\w)/g, "<$1x:$2"], ["xmlns=", "xmlns:x="]),
      "with paths from the root": edited([/Target="/g, 'Target="/XL/']),
      "with runs of text and a guide to them": edited([
        "<t>cases</t>",
        "<r><t>ca</t></r><r><t>ses</t></r><rPh><t>deaths</t></rPh>",
      ]),
      "with a formula": edited(["<v>9</v>", "<f>B2+4</f><v>9</v>"]),
    }),
  )("%s gives the same series", async (_, bytes) => {
    expect([await shown(bytes), (await readSeries(bytes)).name]).toEqual([PLAIN, "cases"]);
  });
  test.each([
    ["0.0&quot; days&quot;", 0.5],
    ["[Red]#,##0", 0.5],
    ["General", 0.5],
    ["h:mm", "12:00:00"],
    ["mm:ss.0", "12:00:00"],
  ])("shows a half in the format %s as %s", async (code, cell) => {
    expect((await readTable(edited(formatted(code), [/4425\d/g, "0.5"]))).rows[0][0]).toBe(cell);
  });
  test("keeps an empty cell's place where cells have no references", async () => {
    const text = (name: string) => `<c t="str"><v>${name}</v></c>`;
    const xml = `<row>${["day", "deaths", "cases"].map(text).join("")}</row><row><c><v>1</v></c><c/><c><v>5</v></c></row>`;
    expect(await shown(workbook({ Data: xml }))).toBe("1=5");
  });
  test("counts a chart among its tabs, and says that it is one", async () => {
    expect(await refusal(input("chartsheet.xlsx"), { sheet: 2 })).toMatch(/is a chart/);
  });
  test("that lacks a part is refused", async () => {
    const lacking = workbook({ Data: rows }, { edit: (xml, name) => (name.includes("sheet0") ? undefined : xml) });
    expect(await refusal(lacking)).toMatch(/damaged: sheet "Data" is absent/);
    expect(await refusal(edited([/<row r="3">.*/, ""]))).toMatch(/damaged/);
  });
});

describe("merged cells", () => {
  test("give their date, label or year to each row", async () => {
    expect(await shown(input("merged.xlsx"), { sum: true })).toBe("03-13=110 03-14=118 03-15=114 03-16=124");
    const Data = [
      ["region", "iso_year", "iso_week", "cases"],
      ["A", 2021, 9, 1],
      ["B", null, 9, 5],
      [null, null, 10, 9],
    ];
    expect(await shown(workbook({ Data }, { merged: ["A3:A4", "B2:B4"] }), { region: "B" })).toBe("03-07=5 03-14=9");
  });
  test("do not count a number twice", async () => {
    const bytes = workbook(
      {
        Data: [
          ["date", "cases", "deaths"],
          [first, 5, 3],
          [second, 9, null],
        ],
      },
      { merged: ["C2:C3"] },
    );
    expect(await shown(bytes)).toBe(PLAIN);
    expect(await refusal(bytes, { column: "deaths" })).toMatch(/Line 3: .* merged/);
    expect(await shown(bytes, { column: "deaths", missing: ["merged cell"] })).toBe("03-01=3 03-02=null");
  });
  test("in a title or a header, or only for looks, change nothing", async () => {
    const Data = [
      ["Report"],
      ["date", "cases", null, "deaths"],
      [null, "new", "total", "new"],
      [first, 5, 5, 0],
      [],
      [second, 9, 14, 1],
    ];
    const merged = ["A1:D1", "A2:A3", "B2:C2", "A4:A5", "B4:B5"];
    expect(await shown(workbook({ Data }, { merged }), { column: "cases new" })).toBe(PLAIN);
  });
});

describeInZones("Parquet", () => {
  const parquet = (data: Date[] | bigint[], key: string, value: string) =>
    parquetWriteBuffer({
      columnData: [
        { name: "new_cases", data: [5n, 9n, 7n] },
        { name: "date", data },
      ],
      kvMetadata: [{ key, value }],
    });
  const pandas = (data: Date[] | bigint[], column: object) =>
    parquet(data, "pandas", JSON.stringify({ columns: [{ name: "date", ...column }] }));
  const midnights = (...offsets: string[]) =>
    [13, 14, 15].map((day, row) => new Date(`2021-03-${day}T00:00${offsets[row] ?? offsets[0]}`));
  const DAYS = "03-13=5 03-14=9 03-15=7";

  test("timestamps are in the zone that Arrow names", async () => {
    expect(await shown(input("berlin.parquet"))).toBe(`${DAYS} 03-16=12`);
    // pyarrow's schema of new_cases, and of date as timestamp[ms, tz=+05:30].
    const schema =
      "/////8gAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAIAAABcAAAABAAAALz///8AAAEKEAAAACAAAAAEAAAAAAAAAAQAAABkYXRlAAAAAAgADAAGAAgACAAAAAAAAQAEAAAABgAAACswNTozMAAAEAAUAAgABgAHAAwAAAAQABAAAAAAAAECEAAAACQAAAAEAAAAAAAAAAkAAABuZXdfY2FzZXMAAAAIAAwACAAHAAgAAAAAAAABQAAAAA==";
    expect(await shown(parquet(midnights("+05:30"), "ARROW:schema", schema))).toBe(DAYS);
  });
  test.each([
    ["Pacific/Kiritimati", midnights("+14:00")],
    ["pytz.FixedOffset(60)", midnights("+01:00")],
    ["America/Los_Angeles", midnights("-08:00", "-08:00", "-07:00")],
    [
      "America/Los_Angeles",
      midnights("-08:00", "-07:00", "-07:00").map((date) => new Date(date.getTime() + 86_399_000)),
    ],
  ])("or that pandas does: %s", async (timezone, dates) => {
    expect(await shown(pandas(dates, { metadata: { timezone } }))).toBe(DAYS);
  });
  test("timestamps that look like midnights of an unnamed zone bring a warning", async () => {
    expect((await readSeries(pandas(midnights("+01:00"), {}))).warnings).toEqual([
      expect.stringMatching(/one day early/),
    ]);
    expect((await readSeries(pandas(midnights("Z"), {}))).warnings).toEqual([]);
    expect(await refusal(pandas(midnights("Z"), { metadata: { timezone: "Nowhere/Town" } }))).toMatch(
      /time zone "Nowhere\/Town"/,
    );
  });
  // The ordinal and last day of pandas.Period("2021-03-13", unit).
  test.each([
    ["D", 18699n, "2021-03-13"],
    ["W-SUN", 2672n, "2021-03-14"],
    ["W-SAT", 2671n, "2021-03-13"],
    ["W-MON", 2672n, "2021-03-15"],
    ["M", 614n, "2021-03-31"],
  ])("a period of %s is dated by its last day", async (unit, ordinal, end) => {
    const bytes = pandas([ordinal, ordinal + 1n, ordinal + 2n], { numpy_type: `period[${unit}]` });
    expect((await readSeries(bytes)).time[0]).toBe(end);
  });
});

describe("damage", () => {
  const text = "date,cases\n2021-03-01,5\n2021-03-02,9\n";
  const members = [text.slice(0, 24), text.slice(24)].map((part) => gzipSync(part, { level: 0 }));
  const files = Object.entries({
    "a stored zip": zipSync({ "cases.csv": strToU8(text) }, { level: 0 }),
    "a deflated zip": zipSync({ "cases.csv": strToU8(text) }),
    "a workbook": workbook({ Data: rows }),
    "gzip of two members": Buffer.concat(members),
    "gzip of JSON": gzipSync('[{"date":"2021-03-01","cases":5},{"date":"2021-03-02","cases":9}]', { level: 0 }),
  });
  const outcome = (bytes: Uint8Array) =>
    shown(bytes).catch((error) => (error instanceof InputError ? "refused" : String(error)));

  test.each(files)("to any byte of %s is refused, or does no harm", async (_, bytes) => {
    const outcomes = new Set([await outcome(bytes)]);
    for (let at = 0; at < bytes.length; at += bytes.length > 500 ? 3 : 1)
      outcomes.add(await outcome(bytes.map((byte, index) => (index === at ? byte ^ 1 : byte))));
    expect([...outcomes]).toEqual([PLAIN, "refused"]);
  });
  test.each(files)("%s that is cut short anywhere is refused", async (name, bytes) => {
    for (let length = 4; length < bytes.length; length += bytes.length > 500 ? 7 : 1)
      if (!name.includes("members") || length !== members[0].length)
        expect(await refusal(bytes.slice(0, length))).toMatch(/damaged or cut short/);
  });
  test("is named by the file that fails its checksum", async () => {
    expect(await refusal(input("crc.zip"))).toMatch(/damaged: ".*csv" does not match its checksum/);
  });
  test("is found by the same CRC-32 as zlib's, in any pieces", () => {
    const bytes = Uint8Array.from({ length: 40 }, (_, index) => 201 * index);
    for (let cut = 0; cut <= bytes.length; cut++)
      expect(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut))) >>> 0).toBe(zlibCrc32(bytes));
  });
});
