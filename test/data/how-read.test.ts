import { expect, test } from "vitest";
import { isCutShort, isDifferenced, isLineList } from "../../src/data/how-read.ts";
import type { DataOptions } from "../../src/data/options.ts";
import { readSeries } from "../../src/data/read-series.ts";
import { daily, march, runningTotals, WAVE } from "../support/reading.ts";

const table = daily("new_cases", WAVE);

test.each<[string, string, DataOptions, boolean[]]>([
  ["a table", table, {}, [false, false, false]],
  ["a table from a date", table, { from: march(2) }, [false, false, false]],
  ["a table to a date", table, { to: march(7) }, [true, false, false]],
  ["a table between dates", table, { from: march(2), to: march(7) }, [true, false, false]],
  ["a running total", daily("cumulative_cases", runningTotals(WAVE)), {}, [false, true, false]],
  ["a list", `id,onset\n1,${march(0)}\n2,${march(0)}\n3,${march(2)}\n`, {}, [false, false, true]],
])("the reader's decisions tell %s", async (_, text, options, expected) => {
  const series = await readSeries(text, options);
  expect([isCutShort, isDifferenced, isLineList].map((is) => is(series))).toEqual(expected);
});
