import { describe, expect, test } from "vitest";
import { withFlags } from "../../src/cli/flag-wording.ts";
import { withFormerHealth } from "../../src/data/former-health.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { march, refusal } from "../support/reading.ts";

const rows = Array.from({ length: 120 }, (_, id) => [id, march(id % 30), march((id % 30) + (id % 7))]);
const list = (event: string, report: string): string => [`id,${event},${report}`, ...rows].join("\n");
const swapped = (event: string, report: string): string =>
  [`id,${report},${event}`, ...rows.map(([id, from, to]) => [id, to, from])].join("\n");
const { values, triangle } = await readSeries(list("onset_date", "report_date"));

describe("a line list's second date", () => {
  test.each([
    ["specimen_date", "lab_result_date"],
    ["EventDate", "CreatedDate"],
    ["date_death", "date_registered"],
    ["date_of_death", "death_registration_date"],
    ["onset", "date_confirmation"],
  ])("beside %s, %s is that of the report, in either order", async (event, report) => {
    for (const text of [list(event, report), swapped(event, report)])
      expect(await readSeries(text)).toMatchObject({ values, triangle, warnings: [] });
  });
  test("is found in dates that are written with the day or the month first", async () => {
    for (const form of ["$3/$2/$1", "$2/$3/$1"]) {
      const text = list("specimen_date", "result_date").replace(/(\d{4})-(\d\d)-(\d\d)/g, form);
      expect((await readSeries(text)).triangle).toEqual(triangle);
    }
  });
  test("with an unknown name gets a warning, which either remedy ends", async () => {
    const text = list("onset", "dt_xyz");
    const series = await readSeries(text);
    expect(withFlags(series.warnings)).toEqual([expect.stringMatching(/--report-column dt_xyz.*--report-column none/)]);
    expect(withFormerHealth(series)).toMatchObject({ warnings: [] });
    expect(await readSeries(swapped("a", "b"), { reportColumn: "b" })).toMatchObject({
      values,
      triangle,
      warnings: [],
    });
    expect((await readSeries(text, { reportColumn: "none" })).warnings).toEqual([]);
  });
  test("is not used where it is an outcome's, comes first, or is switched off", async () => {
    for (const [text, reportColumn] of [
      [list("onset", "discharge_date")],
      [swapped("created_date", "onset")],
      [list("onset", "report_date"), "none"],
    ]) {
      const series = await readSeries(text, { reportColumn });
      expect([series.triangle, series.warnings]).toEqual([undefined, []]);
    }
  });
  test("that is named but cannot be one of report is refused", async () => {
    expect(await refusal(list("a", "b"), { reportColumn: "a" })).toMatch(/"a" is before the date that is counted/);
    expect(await refusal(list("a", "b"), { reportColumn: "b", dateColumn: "b" })).toMatch(/beside the dates/);
    expect(await refusal(list("a", "b"), { reportColumn: "c" })).toMatch(/no column "c"/);
  });
});
