import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { inspectData, readSeries } from "../../src/data/read-series.ts";
import { readTable } from "../../src/data/table/read-table.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { workbook } from "../support/workbook.ts";

const DAY_MS = 86_400_000;
const iso = (date: Date) => date.toISOString().slice(0, 10);
const inLocale = (locale: string, options: Intl.DateTimeFormatOptions = {}) =>
  new Intl.DateTimeFormat(locale, { timeZone: "UTC", ...options }).format;

const spellings: Record<string, (date: Date) => string> = {
  iso,
  timestamp: (date) => `${iso(date)}T23:30:00-08:00`,
  compact: (date) => iso(date).replaceAll("-", ""),
  serial: (date) => String(date.getTime() / DAY_MS + 25_569),
  british: inLocale("en-GB"),
  american: inLocale("en-US"),
  german: inLocale("de-DE"),
  named: inLocale("en-US", { dateStyle: "full" }),
  french: inLocale("fr-FR", { dateStyle: "medium" }),
};

const encodings: Record<string, (text: string) => Uint8Array> = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  bareUtf16: (text) => Buffer.from(text, "utf16le").swap16(),
  latin1: (text) => Buffer.from(text, "latin1"),
  gzip: (text) => gzipSync(text),
};

const forms = fc.record({
  start: fc.integer({ min: 11_000, max: 20_000 }),
  step: fc.constantFrom(1, 7),
  counts: fc.array(fc.option(fc.nat(30_000), { freq: 12 }), { minLength: 20, maxLength: 40 }),
  isTotal: fc.boolean(),
  shape: fc.constantFrom("single", "long", "dates across", "regions across", "stacked"),
  container: fc.constantFrom(",", ";", "\t", "|", "xlsx", "json"),
  spelling: fc.constantFrom(...Object.keys(spellings)),
  encoding: fc.constantFrom(...Object.keys(encodings)),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  missing: fc.constantFrom("", "NA", "-", "null"),
  hasThousands: fc.boolean(),
  isNewestFirst: fc.boolean(),
  isUpperCase: fc.boolean(),
  hasNotes: fc.boolean(),
});
type Form = typeof forms extends fc.Arbitrary<infer Value> ? Value : never;

function layOut(form: Form, dates: Date[], values: (number | null)[]): string[][] {
  const mark = form.hasThousands ? (form.container === ";" ? "." : ",") : "";
  const write = (value: number | null) =>
    value === null ? form.missing : String(value).replace(/\B(?=(\d{3})+$)/g, mark);
  const pairs = dates.map((date, row) => [spellings[form.spelling](date), write(values[row])]);
  if (form.isNewestFirst) pairs.reverse();
  const name = form.isTotal ? "Cumulative cases" : "New cases";
  const tables: Record<string, string[][]> = {
    single: [["Date", name], ...pairs],
    long: [
      ["Region", "Date", name],
      ...pairs.flatMap(([date, value]) => [
        ["Nord", date, "512"],
        ["Süd", date, value],
      ]),
    ],
    "dates across": [
      ["Region", ...pairs.map(([date]) => date)],
      ["Nord", ...pairs.map(() => "512")],
      ["Süd", ...pairs.map(([, value]) => value)],
    ],
    "regions across": [["Date", "Nord", "Süd"], ...pairs.map(([date, value]) => [date, "512", value])],
    stacked: [
      ["Date", "Indicator", "Value"],
      ...pairs.flatMap(([date, value]) => [
        [date, "Deaths", "512"],
        [date, name, value],
      ]),
    ],
  };
  const [header, ...rows] = tables[form.shape];
  return [form.isUpperCase ? header.map((cell) => ` ${cell.toUpperCase()} `) : header, ...rows];
}

function save(form: Form, [header, ...rows]: string[][]): Uint8Array {
  const { container, encoding, lineEnd } = form;
  const table = form.hasNotes
    ? [["Simulated outbreak"], [], header, ...rows, [], ["Source: a test, 2021"]]
    : [header, ...rows];
  if (container === "xlsx") return workbook({ Data: table });
  if (container === "json")
    return encodings[encoding](
      JSON.stringify(rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])))),
    );
  const quoted = (cell: string) => (cell.includes(container) ? `"${cell}"` : cell);
  return encodings[encoding](table.map((row) => row.map(quoted).join(container)).join(lineEnd));
}

test("a series written in any ordinary form reads back as it was", async () => {
  const property = fc.asyncProperty(forms, async (form) => {
    const counts = [512, 640, ...form.counts];
    const dates = counts.map((_, row) => new Date((form.start + row * form.step) * DAY_MS));
    let total = 0;
    const written = form.isTotal ? counts.map((count) => (count === null ? null : (total += count))) : counts;
    const isWide = form.shape.endsWith("across");
    const series = await readSeries(save(form, layOut(form, dates, written)), {
      region: isWide || form.shape === "long" ? "süd" : undefined,
      kind: isWide ? (form.isTotal ? "cumulative" : "incidence") : undefined,
    });
    expect(series.time).toEqual(dates.map(iso));
    expect(series.values).toEqual(form.isTotal ? [null, ...counts.slice(1)] : counts);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
}, 60_000);

/** Any input gives a sound series or an InputError; `inspectData` lets every other error through. */
async function survives(source: string | Uint8Array, options = {}) {
  const { series, refusal } = await inspectData(source, options);
  if (series) {
    expect(series.values.length).toBe(series.time.length);
    expect(series.values.every((value) => value === null || Number.isFinite(value))).toBe(true);
    expect(series.time.every((time, row, all) => row === 0 || time > all[row - 1])).toBe(true);
  } else expect(refusal?.message).not.toMatch(/undefined|NaN/);
  await readTable(source).catch((error: unknown) => expect(error).toBeInstanceOf(InputError));
}

const cells = fc.constantFrom(
  ...[
    "date",
    "cases",
    "total_cases",
    "country",
    "province",
    "year",
    "week",
    "id",
    "age",
    "indicator",
    "__proto__",
    "Total",
    "A",
    "B",
    "",
    '"',
    "NA",
  ],
  ...[
    "0",
    "1",
    "2",
    "53",
    "-4",
    "1.204",
    "1e308",
    "2021",
    "44268",
    "2021-03-01",
    "2021-03-02",
    "01/02/21",
    "2020-W53",
    "2021-05",
    "9999-99-99",
  ],
);
const choices = fc.record(
  {
    region: cells,
    column: cells,
    dateColumn: cells,
    sum: fc.boolean(),
    mainland: fc.boolean(),
    countBy: fc.constant("week"),
  },
  { requiredKeys: [] },
);

test("any table of plausible cells gives a series or a refusal", async () => {
  const tables = fc
    .integer({ min: 1, max: 4 })
    .chain((width) => fc.array(fc.array(cells, { minLength: width, maxLength: width }), { maxLength: 6 }));
  const headers = fc.constantFrom(
    "",
    "date,cases\n",
    "country,date,cases\n",
    "year,week,total_cases\n",
    "country,1,2,3\n",
  );
  const property = fc.asyncProperty(headers, tables, fc.oneof(fc.constant({}), choices), (header, rows, options) =>
    survives(header + rows.join("\n"), options),
  );
  await fc.assert(property, { seed: 2, numRuns: 500 });
}, 60_000);

test("any text in a column of dates gives a series or a refusal", async () => {
  const piece = fc.oneof(
    fc.nat(40).map(String),
    fc.nat(3000).map(String),
    fc.constantFrom(..."-/. :TW", "Mar", "week", "PM"),
  );
  const dates = fc.array(fc.array(piece, { maxLength: 7 }), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(dates, (all) =>
    survives(`date;new_cases\n${all.map((pieces) => `${pieces.join("")};1`).join("\n")}`),
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
}, 60_000);

test("any JSON, and any damaged file, gives a series or a refusal", async () => {
  await fc.assert(
    fc.asyncProperty(fc.json(), (text) => survives(text)),
    { seed: 4, numRuns: 200 },
  );
  const text = "day,cases\n1,5\n2,9\n";
  const parquet = parquetWriteBuffer({
    columnData: [
      { name: "day", data: [1, 2] },
      { name: "cases", data: [5, 9] },
    ],
  });
  const files = fc.constantFrom(
    Buffer.from(text),
    gzipSync(text),
    workbook({
      Data: [
        ["day", "cases"],
        [1, 5],
      ],
    }),
    new Uint8Array(parquet),
  );
  const damaged = fc.asyncProperty(files, fc.nat(), fc.nat(255), (bytes, place, byte) =>
    survives(bytes.map((old, at) => (at === place % bytes.length ? byte : old))),
  );
  await fc.assert(damaged, { seed: 5, numRuns: 200 });
}, 60_000);
