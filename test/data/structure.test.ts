import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inspectData, readSeries } from "../../src/data/read-series.ts";
import { readTable } from "../../src/data/table/read-table.ts";
import { daily, file, march, refusal, shown } from "../support/reading.ts";
import { workbook } from "../support/workbook.ts";

const CASES = "date,cases / 2021-03-01,40 / 2021-03-02,160";
const PLAIN = "03-01=40 03-02=160";

describe("two tables", () => {
  const deaths = "date,deaths / 2021-03-03,1 / 2021-03-04,3";
  test.each([
    `${CASES} /  / ${deaths}`,
    `${CASES} / ${deaths}`,
    `${deaths} /  / ${CASES}`,
    `${CASES} /  / ${deaths.replace("date", "")}`,
    `Table 1 / ${CASES} / Source: simulated /  / Table 2 / ${deaths}`,
    `${CASES} /  / region,date,deaths / A,2021-03-03,1 / A,2021-03-04,3`,
    `Cases / date,n / 2021-03-01,40 / 2021-03-02,160 /  / Deaths / date,n / 2021-03-03,1 / 2021-03-04,3`,
    `${CASES} /  / Deaths / 2021-03-03,1 / 2021-03-04,3`,
    "date,cases,,date,deaths / 2021-03-01,40,,2021-03-03,1 / 2021-03-02,160,,2021-03-04,3",
    "date,deaths,date,cases / 2021-03-03,1,2021-03-01,40 / 2021-03-04,3,2021-03-02,160",
    "date_deaths,deaths,date_cases,cases / 2021-03-03,1,2021-03-01,40 / 2021-03-04,3,2021-03-02,160",
  ])("are kept apart in %s", async (text) => {
    expect(await shown(text)).toBe(PLAIN);
    expect((await readSeries(file(text))).warnings).toEqual([expect.stringMatching(/more than one table/)]);
    const asked = text.includes("Deaths") ? { sheet: 2 } : { column: "deaths" };
    expect(await shown(text, asked)).toBe("03-03=1 03-04=3");
  });
  test.each([
    `North / ${CASES} /  / South / date,cases / 2021-03-01,1 / 2021-03-02,3`,
    "North,,,South, / date,cases,,date,cases / 2021-03-02,160,,2021-03-01,1 / 2021-03-01,40,,2021-03-02,3",
  ])("that suit equally must be chosen: %s", async (text) => {
    expect(await refusal(text)).toMatch(/file's tables with `sheet`: 1 \("North" from line 1\) and 2 \("South"/);
    expect(await shown(text, { sheet: 2 })).toBe("03-01=1 03-02=3");
    expect(await shown(text, { sum: true })).toBe("03-01=41 03-02=163");
  });
  test("in a workbook are named after their sheet, and leave the sheets' numbers alone", async () => {
    const table = (first: number) => [
      ["date", "cases"],
      ["2021-03-01", first],
      ["2021-03-02", 160],
    ];
    const bytes = workbook({ Both: [["North"], ...table(1), [], ["South"], ...table(2)], All: table(40) });
    expect((await inspectData(bytes)).choices.sheets).toEqual(["Both table 1", "Both table 2", "All"]);
    expect(await shown(bytes, { sheet: "Both table 2" })).toBe("03-01=2 03-02=160");
    expect(await shown(bytes, { sheet: 2 })).toBe(PLAIN);
  });
  test("with dates across are kept apart", async () => {
    const across = (title: string, counts: string) => `${title} / country,2021-03-01,2021-03-02 / A,${counts}`;
    const text = `${across("New deaths", "1,3")} /  / ${across("New cases", "40,160")}`;
    expect(await shown(text, { sheet: 2 })).toBe(PLAIN);
  });
  test.each([
    "date,cases / 2021-03-01,40 / Date,Cases / 2021-03-02,160",
    "Page 1 / date,cases / 2021-03-01,40 /  / Page 2 / date,cases / 2021-03-02,160",
    "date,cases,,date,cases / 2021-03-01,40,,2021-03-02,160",
    "date,cases,,date,deaths / 2021-03-01,40,,2021-03-01,1 / 2021-03-02,160,,2021-03-02,3",
    `${CASES} /  / group,total / children,120 / adults,80`,
    `Source,simulated / Population,5000 /  / ${CASES}`,
  ])("are not seen in %s", async (text) => {
    expect([await shown(text), (await readSeries(file(text))).warnings]).toEqual([PLAIN, []]);
  });
  test("in a long file are refused by line", async () => {
    const rows = Array.from({ length: 5000 }, (_, day) => `${march(day)},5${",".repeat(20)}`).join("\n");
    const header = `date,new_cases${",".repeat(20)}`;
    expect((await readSeries(`${header}\n${rows}\n`)).values).toHaveLength(5000);
    await expect(readSeries(`${header}\n${rows}\n\ndate,deaths\n${march(5000)},1\n`)).rejects.toThrow(
      /second table begins on line 5003/,
    );
  });
  test("of any kind are not run together", async () => {
    const text = file("age,people / young,50 / old,30 /  / place,beds / north,5 / south,3");
    await expect(readTable(text)).rejects.toThrow(/file's tables/);
    expect((await readTable(text, { sheet: 2 })).header).toEqual(["place", "beds"]);
  });
});

describe("a thousands comma without quotation marks", () => {
  test.each([
    "date,cases,deaths / 2021-03-01,480, / 2021-03-02,1,204, / 2021-03-03,950,3",
    "date,cases,deaths / 2021-03-01,480 / 2021-03-02,1,204 / 2021-03-03,950",
    "date,cases, / 2021-03-01,480, / 2021-03-02,1,204, / 2021-03-03,950,",
    "date,cases,note / 2021-03-01,980, / 2021-03-02,1,204, / 2021-03-03,1,950, / 2021-03-04,2,050,",
    "2021-03-01,480 / 2021-03-02,510 / 2021-03-03,1,204 / 2021-03-04,950",
  ])("is refused by line in %s", async (text) =>
    expect(await refusal(text)).toMatch(/Line 3 .* If 1,204 is one number/),
  );
  test("is refused where every row has one", async () => {
    expect(await refusal("date,cases,note / 2021-03-01,1,204, / 2021-03-02,1,350,")).toMatch(/Line 2 .*1,204/);
    expect(await refusal("date,cases,note / 2021-03-01,11,204, / 2021-03-02,12,050,")).toMatch(/Line 2 .*11,204/);
  });
  test.each([
    "date,cases,tests / 2021-03-01,40,500, / 2021-03-02,160,700,",
    "date,cases,tests / 2021-03-01,40 / 2021-03-02,160,700",
    "date;cases;tests / 2021-03-01;40; / 2021-03-02;160;700;",
  ])("is not seen in %s", async (text) => expect(await shown(text)).toBe(PLAIN));
});

describe("a date that is written once for its rows", () => {
  test("holds for each where the same labels follow every date", async () => {
    const text = "date,sex,cases / 2021-03-01,f,30 / ,m,10 / 2021-03-02,f,100 / ,m,60 / ,Total,200";
    expect(await shown(text, { sum: true })).toBe(PLAIN);
  });
  test("is otherwise not guessed", async () => {
    const text = "date,sex,cases / 2021-03-01,f,30 / ,m,10 / 2021-03-02,m,100 / 2021-03-03,f,60";
    expect(await refusal(text, { sum: true })).toMatch(/Line 3/);
  });
});

describe("ditto marks", () => {
  test.each(['"', '""""', "''", "〃", "”", "-//-", '-"-', "ditto", "do.", "idem"])(
    "such as %s repeat the cell above",
    async (mark) => {
      const byRegion = `date,region,cases / 2021-03-01,North,40 / 2021-03-02,${mark},160 / 2021-03-03,${mark},7 / 2021-03-01,South,1`;
      expect(await shown(byRegion, { region: "North" })).toBe(`${PLAIN} 03-03=7`);
      const byDate = `date,sex,cases / 2021-03-01,f,30 / ${mark},m,10 / 2021-03-02,f,100 / ${mark},m,60`;
      expect(await shown(byDate, { sum: true })).toBe(PLAIN);
      const counts = `date,new_cases / 2021-03-01,5 / 2021-03-02,${mark} / 2021-03-03,${mark} / 2021-03-04,2`;
      expect(await shown(counts)).toBe("03-01=5 03-02=5 03-03=5 03-04=2");
    },
  );
  test("may fill a row, and are noted", async () => {
    const text = 'date,country,region,new_cases / 2021-03-01,A,North,40 / 2021-03-02,",",160';
    expect(await shown(text, { region: "North" })).toBe(PLAIN);
    expect((await readSeries(file(text))).decisions).toContain("A ditto mark means the same as the cell above it.");
  });
  test("are not the start of a quoted cell, or of one that was cut off", async () => {
    expect(await shown('date,cases,note / 2021-03-01,40," / late, and revised" / 2021-03-02,160,", ok"')).toBe(PLAIN);
    expect(await refusal(`${daily("new_cases", [5])}2021-03-02,"`)).toMatch(/line 3 is never closed/);
  });
  test("leave every properly quoted cell as it is", async () => {
    const note = fc.string({ unit: fc.constantFrom("a", ",", "\n", '"', " "), maxLength: 6 }).map((text) => `${text}a`);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(note, note), { minLength: 2, maxLength: 4 }), async (notes) => {
        const lines = notes.map((pair, row) =>
          [march(row), row, ...pair.map((text) => `"${text.replaceAll('"', '""')}"`)].join(),
        );
        const { rows } = await readTable(`sep=,\ndate,cases,first,second\n${lines.join("\n")}\n`);
        expect(rows.map((row) => row.slice(2))).toEqual(notes.map((pair) => pair.map((text) => text.trim())));
      }),
      { seed: 14, numRuns: 300 },
    );
  });
});
