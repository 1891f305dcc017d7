import { describe, expect, test } from "vitest";
import { withFlags } from "../../src/cli/flag-wording.ts";
import type { DataOptions } from "../../src/data/options.ts";
import { toReports } from "../../src/observe/reports.ts";
import { readRegions, readSeries } from "../../src/data/read-series.ts";
import { readView } from "../../src/report/views/read.ts";
import { march, refusal, runningTotals } from "../support/reading.ts";

const local = [9, 11, 10, 7, 12, 8, 13, 6, 9, 14, 5, 10, 12, 7];
const imported = [21, 19, 0, 20, 3, 18, 2, 0, 4, 1, 6, 0, 2, 3];
const total = local.map((count, day) => count + imported[day]);
const table = (header: string, ...columns: (number | string)[][]) =>
  [header, ...local.map((_, day) => [march(day), ...columns.map((column) => column[day])].join(","))].join("\n");

describe("a column of imported counts", () => {
  test.each(["dates,local,imported", "date,local_cases,imported_cases"])("%s needs no options", async (header) => {
    const series = await readSeries(table(header, local, imported));
    expect(series).toMatchObject({ values: local, imported });
    expect(series.decisions.join()).toMatch(/holds the imported cases/);
    expect(await readRegions(table(header, local, imported), { region: "all" })).toMatchObject([{ imported }]);
  });

  test("is left alone beside other counts until it is named, and then taken out of a total", async () => {
    const text = table("date,total,imported", total, imported);
    const plain = await readSeries(text);
    expect([plain.values, plain.imported]).toEqual([total, undefined]);
    expect(plain.decisions.join()).toMatch(/"imported" was not used/);
    expect(await readSeries(text, { imported: "imported" })).toMatchObject({ values: local, imported });
  });

  test("that is left unused gets a warning from an analysis, with both options", async () => {
    const text = table("date,cases,imported", total, imported);
    const warningsOf = async (options: DataOptions) => withFlags(toReports(await readSeries(text, options)).warnings);
    expect(await warningsOf({})).toEqual([expect.stringMatching(/"imported" was not used.*--imported.*--cases-are/)]);
    expect(await warningsOf({ imported: "imported", casesAre: "total" })).toEqual([]);
  });

  test("is refused where the other count could be either, or is too small to be the total", async () => {
    const text = table("date,cases,abroad", local, imported);
    expect(await refusal(text, { imported: "abroad" })).toMatch(/does not say whether it includes/);
    expect(await refusal(text, { imported: "abroad", casesAre: "total" })).toMatch(
      /21 at 2021-03-01, more than the total of 9/,
    );
    expect(await readSeries(text, { imported: "abroad", casesAre: "local" })).toMatchObject({
      values: local,
      imported,
    });
    const overTime = table("date,total_cases,total_imported", runningTotals(total), runningTotals(imported));
    expect(await refusal(overTime, { imported: "total_imported" })).toMatch(/does not say whether it includes/);
  });

  test("follows running totals, a window and weekly totals", async () => {
    const text = table("date,cum_local,cum_imported", runningTotals(local), runningTotals(imported));
    const cut = await readSeries(text, { from: march(2), to: march(5) });
    expect(cut).toMatchObject({ values: local.slice(2, 6), imported: imported.slice(2, 6) });
    const weekly = await readSeries(table("dates,local,imported", local, imported), { countBy: "week" });
    expect(weekly).toMatchObject({ values: [70, 63], imported: [83, 16] });
  });

  test("is added up over the same places as the local cases", async () => {
    // The imported cases of C happen to be those of A and B together, which does not make C their total.
    const rows = local.flatMap((count, day) => [
      `${march(day)},A,${count},${imported[day]}`,
      `${march(day)},B,${total[day]},${count}`,
      `${march(day)},C,${day % 3},${total[day]}`,
    ]);
    const text = `date,region,local,imported\n${rows.join("\n")}`;
    expect((await readSeries(text, { sum: true })).imported).toEqual(total.map((count) => 2 * count));
    expect((await readRegions(text, { region: "all" })).map((each) => each.imported)).toEqual([imported, local, total]);
  });

  test("cannot stop the read of a local column unless it was asked for", async () => {
    const text = table("date,local,imported", local, imported.map(String).with(9, "1x7"));
    const series = await readSeries(text, { column: "local" });
    expect([series.values, series.imported]).toEqual([local, undefined]);
    expect(series.warnings.join()).toMatch(/were not read/);
    expect(await refusal(text, { column: "local", imported: "imported" })).toMatch(/1x7/);
  });

  test("is saved in a table that reads back the same", async () => {
    const saved = readView(await readSeries(table("dates,local,imported", local, imported))).table?.();
    const text = [saved?.columns, ...(saved?.rows ?? [])].map((row) => row?.join(",")).join("\n");
    expect(await readSeries(text)).toMatchObject({ values: local, imported });
  });
});

describe("a line list's marks", () => {
  const list = (column: string, yes: string, no: string) =>
    `onset,date_report,${column}\n${[
      [0, 1, yes],
      [0, 1, no],
      [0, 3, no],
      [2, 2, yes],
      [2, 3, yes],
      [3, 4, no],
    ]
      .map(([onset, report, mark]) => `${march(Number(onset))},${march(Number(report))},${mark}`)
      .join("\n")}`;

  test.each([
    ["imported", "Yes", "no"],
    ["travel", "TRUE", "FALSE"],
    ["imported", "1", "0"],
    ["origin", "imported", "local"],
    ["locally_acquired", "no", "yes"],
  ])("%s is %s or %s", async (column, yes, no) => {
    const series = await readSeries(list(column, yes, no), { imported: column });
    expect(series).toMatchObject({ values: [2, 0, 0, 1], imported: [1, 0, 2, 0] });
    expect(series.triangle).toMatchObject({ reported: [1, 3, 2, 4].map(march), values: [1, 1, 0, 1] });
  });

  test("change nothing unless asked for; a blank is local, and other text is refused", async () => {
    expect((await readSeries(list("imported", "yes", "no"))).values).toEqual([3, 0, 2, 1]);
    expect((await readSeries(list("imported", "yes", ""), { imported: "imported" })).warnings.join()).toMatch(
      /no origin for 3 cases/,
    );
    expect(await refusal(list("origin", "Spain", "local"), { imported: "origin" })).toMatch(/Line 2: "Spain"/);
  });
});
