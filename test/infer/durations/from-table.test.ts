import { expect, test } from "vitest";
import { withFlags } from "../../../src/cli/flag-wording.ts";
import { readTable } from "../../../src/data/table/read-table.ts";
import { durationsInTable, type DurationColumns } from "../../../src/infer/durations/from-table.ts";
import { epikinJson } from "../../support/command.ts";
import { needData } from "../../support/needs.ts";
import { reference } from "../../support/reference.ts";

const read = async (text: string, columns: DurationColumns = {}) => durationsInTable(await readTable(text), columns);

test("a missing or infinite upper end is censored, a missing lower one is 0, and a row with neither is counted", async () => {
  const { observed, warnings } = await read("from,to\n1,4\n2,NA\n3,Inf\n,5\nNA,NA\n6,6\n", {
    lower: "from",
    upper: "to",
  });
  expect(observed.map(({ lower, upper }) => [lower, upper])).toEqual([
    [1, 4],
    [2, null],
    [3, null],
    [0, 5],
    [6, 6],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/1 row.*line 6/)]);
});

test("events are 1 or 0, or words for them, and R's coding of 1 and 2 is refused", async () => {
  const columns = { column: "days", event: "status" };
  expect((await read("days,status\n3,1\n4,0\n5,TRUE\n6,no\n", columns)).observed.map(({ upper }) => upper)).toEqual([
    3,
    null,
    5,
    null,
  ]);
  await expect(read("days,status\n3,1\n4,2\n", columns)).rejects.toThrow(/Line 3.*Recode/);
});

test("a lone numeric column needs no name, two do, and an unused status column draws a warning", async () => {
  expect((await read("ward,days\nA,3\nB,4\n")).observed).toHaveLength(2);
  await expect(read("days,status\n3,1\n4,0\n")).rejects.toThrow(/`column`/);
  expect(withFlags((await read("days,status\n3,1\n4,0\n", { column: "days" })).warnings[0])).toMatch(/--event/);
});

test("the fits to the HPV clearance times match their reference values", (context) => {
  const cases = reference("duration-fits");
  const { fits } = epikinJson([
    "durations",
    needData(context, cases[0].file),
    "--lower",
    "T_LOWER",
    "--upper",
    "T_UPPER",
  ]);
  for (const { distribution, logLikelihood } of cases) {
    expect(fits).toContainEqual(
      expect.objectContaining({ distribution, logLikelihood: expect.closeTo(logLikelihood, 3) }),
    );
  }
}, 30_000);

test("a lone column of dates is refused, with the remedy", async () => {
  const table = await readTable("admitted,left\n2020-01-01,2020-01-05\n2020-01-02,2020-01-09\n");
  expect(() => durationsInTable(table, { column: "left" })).toThrow(/holds dates.*`start` and `end`/);
});
