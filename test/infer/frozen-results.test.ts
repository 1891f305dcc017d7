import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import type { Estimate } from "../../src/numerics/estimate.ts";
import { frozenAnalyses, type FrozenRow } from "../support/frozen-results.ts";

const read = (name: string): string => readFileSync(new URL(`../frozen/${name}`, import.meta.url), "utf8");
const frozen: Record<string, FrozenRow[]> = JSON.parse(read("results-1.json"));
/** The first release's likelihood intervals left out chance in who infects whom, and warned of it. These allow for it. */
const widened: Record<string, Record<string, [number | null, number | null]>[]> = JSON.parse(read("intervals-2.json"));

// A fitted forecast's spread is calibrated as the ensemble's is, which has changed. Its median is the fit's own.
frozen["a fitted forecast"] = frozen["a fitted forecast"].map((row) => ({ ...row, values: [row.values[11]] }));

function widenedRow(row: FrozenRow, intervals?: (typeof widened)[string][number]): FrozenRow {
  if (!intervals) return row;
  const estimates = Object.entries(row.estimates).map(([key, old]) => [
    key,
    old && { ...old, lower: intervals[key][0], upper: intervals[key][1] },
  ]);
  return { ...row, estimates: Object.fromEntries(estimates), kinds: row.kinds.filter((kind) => kind !== "chance") };
}

/** As shares of an interval's width: what another path of the search can change, and what other random draws can. */
const [SEARCHED, SAMPLED] = [0.02, 0.15];

function expectSame(found: Estimate | null, wanted: Estimate | null, share: number, label: string): void {
  if (!found || !wanted) return expect(found, label).toBe(wanted);
  const width = (wanted.upper ?? wanted.estimate) - (wanted.lower ?? wanted.estimate);
  for (const part of ["estimate", "lower", "upper"] as const) {
    const [now, then] = [found[part], wanted[part]];
    if (now === null || then === null) expect(now, `${label} ${part}`).toBe(then);
    else expect(Math.abs(now - then), `${label} ${part}`).toBeLessThanOrEqual(share * width + 1e-6 * Math.abs(then));
  }
}

/** The first release could give fewer people infected in all than were reported. */
function corrected(estimates: FrozenRow["estimates"]): FrozenRow["estimates"] {
  const [size, count] = [estimates["outcome finalSize"], estimates["outcome finalCount"]];
  if (!size?.lower || !count?.lower) return estimates;
  const raised = { estimate: Math.max(size.estimate, count.estimate), lower: Math.max(size.lower, count.lower) };
  return { ...estimates, "outcome finalSize": { ...size, ...raised } };
}

test.for(Object.entries(frozenAnalyses(library)))(
  "%s: the results are those of the first release",
  async ([title, run]) => {
    const rows = await run();
    const isSampled = title === "a posterior" || title === "a bootstrap";
    expect(rows.map(({ name }) => name)).toEqual(frozen[title].map(({ name }) => name));
    frozen[title].forEach((released, index) => {
      const wanted = widenedRow(released, widened[title]?.[index]);
      const { name, logLikelihood, estimates, values, kinds } = rows[index];
      expect(Math.abs(Number(logLikelihood) - Number(wanted.logLikelihood)), name).toBeLessThan(1e-3);
      expect(Object.keys(estimates)).toEqual(Object.keys(wanted.estimates));
      for (const [key, estimate] of Object.entries(corrected(wanted.estimates)))
        expectSame(estimates[key], estimate, isSampled ? SAMPLED : SEARCHED, `${name} ${key}`);
      expect(values).toHaveLength(wanted.values.length);
      wanted.values.forEach((value, row) =>
        expect(Math.abs(values[row] - value), name).toBeLessThanOrEqual((isSampled ? 0.01 : 0.002) * value),
      );
      expect(kinds, name).toEqual(wanted.kinds);
    });
  },
);
