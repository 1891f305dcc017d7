import { expect, test } from "vitest";
import { readTable } from "../../../src/data/table/read-table.ts";
import { isLineList } from "../../../src/infer/severity/outcome-columns.ts";
import { severity, type SeverityOptions } from "../../../src/infer/severity/severity.ts";
import { covers, dateOf, doubling, listOf, outbreak } from "../../support/line-lists.ts";

async function run(text: string, options: SeverityOptions = {}) {
  const result = severity(await readTable(text), options);
  return { ...result, ...result.ratios[0], codes: result.concerns.map(({ code }) => code) };
}

const growing = outbreak(1, { size: 3000, days: 63, height: doubling(10), share: () => 0.2, delay: [14, 4] });
const list = listOf(growing, "onset_date,death_date");
const delay = "gamma(14, 4)";

test("in a growing outbreak the naive ratio is under half the truth, and the estimate finds it and the delay", async () => {
  const { naive, ratio, periods, ...rest } = await run(list);
  expect(naive).toBeLessThan(0.1);
  expect([covers(ratio, 0.2), covers(rest.delay.mean!, 14)]).toEqual([true, true]);
  expect(ratio.upper! / ratio.lower!).toBeLessThan(2);
  expect(periods.at(-1)).toMatchObject({ unresolved: true, ratio: null });
  expect(periods[0].unresolved).toBe(false);
  const given = await run(list, { delay });
  expect(covers(given.ratio, 0.2)).toBe(true);
  expect(given.ratio.upper! / given.ratio.lower!).toBeLessThan(ratio.upper! / ratio.lower!);
  expect(given.codes).toContain("given-delay");
});

test("the ratio's interval covers the truth in growing, steady and falling outbreaks", async () => {
  let covered = 0;
  for (let seed = 1; seed <= 24; seed++) {
    const made = outbreak(seed, {
      size: 400,
      days: 35,
      height: doubling([10, Infinity, -14][seed % 3]),
      share: () => 0.15,
      delay: [8, 4],
    });
    covered += Number(covers((await run(listOf(made, "onset_date,death_date"))).ratio, 0.15));
  }
  expect(covered).toBeGreaterThanOrEqual(21);
}, 60_000);

test("once all is over, 10 deaths in 100 have Wilson's interval, and none in 100 is under 3.7%", async () => {
  const text = (deaths: number) =>
    `onset_date,death_date\n${Array.from({ length: 100 }, (_, i) => `${dateOf(i % 10)},${i < deaths ? dateOf(i + 3) : ""}`).join("\n")}`;
  const options = { delay: 3, asOf: dateOf(30) };
  expect((await run(text(10), options)).ratio).toEqual({
    estimate: expect.closeTo(0.1, 6),
    lower: expect.closeTo(0.0552, 4),
    upper: expect.closeTo(0.1744, 4),
  });
  expect((await run(text(0), options)).ratio).toEqual({ estimate: 0, lower: 0, upper: expect.closeTo(0.037, 3) });
  await expect(run(text(2))).rejects.toThrow(/2 dated deaths.*`delay`/);
});

test("a ratio that steps down is followed by date of case", async () => {
  const made = outbreak(2, { size: 4000, days: 84, share: (day) => (day < 42 ? 0.3 : 0.1), delay: [10, 4] });
  const { periods, ratio } = await run(listOf(made, "onset_date,death_date"), { period: 42 });
  expect([covers(periods[0].ratio!, 0.3), covers(periods[1].ratio!, 0.1), covers(ratio, 0.2)]).toEqual([
    true,
    true,
    true,
  ]);
});

/** Survivors recover after 20 days. Every `lost`-th outcome is not written down. */
function withOutcomes(lost = Infinity): string {
  const rows = growing.cases.map(({ onset, end }, i) => {
    const [outcome, time] = end < Infinity ? ["Died", end] : ["Recovered", onset + 20];
    return `${dateOf(onset)},${time < 63 && (i + 1) % lost !== 0 ? `${outcome},${dateOf(time)}` : ","}`;
  });
  return `date_onset,outcome,date_outcome\n${rows.join("\n")}`;
}

test("an outcome with its date gives what a date of death gives, also as of an earlier day", async () => {
  for (const asOf of [undefined, dateOf(45)])
    expect((await run(withOutcomes(), { delay, asOf })).ratio).toEqual((await run(list, { delay, asOf })).ratio);
  const then = await run(
    listOf({ days: 46, cases: growing.cases.filter(({ onset }) => onset < 46) }, "onset_date,death_date"),
    { delay },
  );
  expect((await run(list, { delay, asOf: dateOf(45) })).ratio).toEqual(then.ratio);
});

test("outcomes that were never written down are pointed out", async () => {
  const { concerns } = await run(withOutcomes(4), { delay });
  expect(concerns.find(({ code }) => code === "unknown-outcomes")?.facts.lost).toBeCloseTo(0.25, 1);
});

test("yes and no without dates need a delay, and codes are refused", async () => {
  const flags = (yes: string, no: string) =>
    `onset_date,died\n${growing.cases.map(({ onset, end }) => `${dateOf(onset)},${end < 63 ? yes : no}`).join("\n")}`;
  expect((await run(flags("yes", "no"), { delay })).ratio).toEqual((await run(list, { delay })).ratio);
  await expect(run(flags("1", "0"))).rejects.toThrow(/cannot show the delay/);
  await expect(run(flags("1", "2"), { outcome: "died", delay })).rejects.toThrow(/does not say who died/);
});

test("a death before its case still counts, and an as-of date before the data is refused", async () => {
  const [plain, odd] = [await run(list, { delay }), await run(`${list}2025-02-01,2025-01-28\n`, { delay })];
  expect([odd.events - plain.events, odd.codes.includes("outcome-before-case")]).toEqual([1, true]);
  await expect(run(list, { asOf: "2024-01-01" })).rejects.toThrow(/before the data/);
});

test.for([
  ["id,onset_date,death_date\n1,2025-01-01,\n2,2025-01-02,2025-01-09", true],
  ["report_date,age,outcome\n2025-01-01,40,died\n2025-01-02,50,recovered", true],
  ["date,cases,deaths\n2025-01-01,4,0\n2025-01-02,5,1", false],
  ["date,sick,deaths\n2025-01-01,4,0\n2025-01-02,5,3", false],
] as const)("a line list is told from counts: %s", async ([text, expected]) => {
  expect(isLineList(await readTable(text), {})).toBe(expected);
});

const worded = (died: string[], other: string[], name = "outcome"): string =>
  `id,onset_date,${name},outcome_date\n${growing.cases
    .map(
      ({ onset, end }, i) =>
        `${i},${dateOf(onset)},${end < 63 ? `${died[i % died.length]},${dateOf(end)}` : `${other[i % other.length]},`}`,
    )
    .join("\n")}`;

test("the common words for death and for survival are known", async () => {
  const died = [
    "Expired",
    "DOA",
    "R.I.P.",
    "Passed away",
    "Décédé",
    "Falleció",
    "verstorben",
    "Did not survive",
    "Non-survivor",
    "Died - no autopsy",
  ];
  const other = [
    "Alive",
    "Recovered",
    "Not dead",
    "non-fatal",
    "In ICU",
    "Under treatment",
    "Guéri",
    '"No, alive"',
    "not recovered",
  ];
  const [words, dates] = [await run(worded(died, other), { delay }), await run(list, { delay })];
  expect([words.events, words.codes]).toEqual([dates.events, dates.codes]);
});

test("an unknown word is refused, or named in a warning if rare, until it is explained", async () => {
  const { events } = await run(list, { delay });
  const text = worded(["Died", "Morgue", "DC"], ["Alive"]);
  await expect(run(text, { delay })).rejects.toThrow(/"(Morgue|DC)" and "(Morgue|DC)" in \d+ rows.*`died`/);
  expect((await run(text, { delay, died: ["morgue", "DC"] })).events).toBe(events);
  await expect(run(text, { delay, died: "Gone" })).rejects.toThrow(/No row has "Gone"/);
  const rare = await run(`${worded(["Died"], ["Alive"])}\n0,${dateOf(3)},Morgue,${dateOf(9)}`, { delay });
  expect(rare.warnings).toContainEqual(expect.stringMatching(/"Morgue" in 1 row, on line/));
});

test.each([
  ["outcome", "2", "1"],
  ["died", "1", "2"],
])("a column %s with death as %s and the rest as %s asks which is which", async (name, died, other) => {
  const text = worded([died], [other], name);
  expect(isLineList(await readTable(text), {})).toBe(true);
  await expect(run(text, { delay })).rejects.toThrow(/does not say who died.*`died`/);
  expect((await run(text, { delay, died })).events).toBe((await run(list, { delay })).events);
});

test("a yes under the name survived is not a death", async () => {
  const text = worded(["no"], ["yes"], "survived");
  await expect(run(text, { delay, outcome: "survived" })).rejects.toThrow(/does not say who died/);
  expect((await run(text, { delay, outcome: "survived", died: "no" })).events).toBe(
    (await run(list, { delay })).events,
  );
});

test("a death with a stray date still counts, and does not set the as-of date", async () => {
  const [plain, odd] = [await run(list), await run(`${list}${dateOf(30)},${dateOf(405)}\n`)];
  expect([odd.asOf, odd.events, odd.codes.includes("stray-date")]).toEqual([plain.asOf, plain.events + 1, true]);
  expect(odd.ratio.estimate).toBeCloseTo(plain.ratio.estimate, 2);
});
