import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { SituationResult } from "../../../src/index.ts";
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { examples, runShown, shownValues, unfold } from "./data.ts";
import { expectSame, openWorkbench, type Workbench } from "./session.ts";

const situationOf = async (workbench: Workbench): Promise<SituationResult> =>
  JSON.parse(String(await workbench.download("Download the situation as JSON")));

async function expectTheCommands(workbench: Workbench, folder = examples) {
  const [shown, computed]: SituationResult[] = [
    await situationOf(workbench),
    await runShown(workbench, "situation", folder),
  ];
  expect(shown.assumed).toEqual(computed.assumed);
  expect(shown.regions.map(({ region, trend }) => [region, trend])).toEqual(
    computed.regions.map(({ region, trend }) => [region, trend]),
  );
  const rts = ({ regions }: SituationResult) => regions.flatMap(({ rt }) => rt.map(({ estimate }) => estimate));
  expectSame(rts(shown), rts(computed), 1e-3);
  return shown;
}

/** Thirty days of counts that change by a steady factor a day, with a wobble. */
const course = (region: string, first: number, factor: number) =>
  Array.from({ length: 30 }, (_, day) => {
    const count = Math.round(first * factor ** day * (1 + 0.1 * Math.sin(5 * day)));
    return `2021-03-${String(day + 1).padStart(2, "0")},${region},${count},${Math.round(count / 10)}`;
  });
const REGIONS = ["date,region,cases,deaths", ...course("North", 20, 1.08), ...course("South", 400, 0.93)].join("\n");

describe("Data: the situation", () => {
  test("a line list gives its trend, nowcast and forecast unasked, as the command does", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await workbench.openFiles(join(examples, "line-list.csv"));
    expect(await view.locator("h2").first().textContent()).toBe("Situation report");
    expect(await view.locator(".situation .lead").textContent()).toMatch(/growing|falling|unclear/);
    expect((await situationOf(workbench)).regions[0].late?.basis).toBe("report-dates");

    await view.locator(".situation").getByRole("button", { name: "“Generation time”" }).first().click();
    expect(await workbench.box("Generation time").evaluate((box) => box === document.activeElement)).toBe(true);
    await workbench.choose("Disease", "influenza");
    expect(await view.locator(".defaults").textContent()).toContain("Generation time 2.8 days, sd 1.3 (Lessler");
    await workbench.type("Generation time", "4,5");
    expect(await view.locator(".defaults s").allTextContents()).toEqual(["Generation time 2.8 days, sd 1.3"]);
    await unfold(workbench, "Delays and timings", "Forecast");
    await workbench.type("Lowest generation time", 4);
    expect(await view.getByRole("alert").textContent()).toContain("Give two numbers");
    expect(await view.locator("[data-outdated] .situation").count()).toBe(1);
    await workbench.type("Highest generation time", 6);
    await workbench.type("Weeks to forecast", 2);
    await workbench.type("As known on", "2025-02-20");
    expect(await view.locator("[data-outdated]").count()).toBe(0);
    const { assumed, regions } = await expectTheCommands(workbench);
    expect(assumed).toMatchObject({
      generationTime: { mean: 4.5, range: [4, 6] },
      delay: { law: "lognormal(1.5, 0.7)" },
    });
    expect(regions[0].forecasts).toHaveLength(2);
    expect(regions[0].nowcast.at(-1)?.date).toBe("2025-02-20");
    expect(String(await workbench.download("Download the situation as HTML"))).toContain("--as-of 2025-02-20");
    expect(String(await workbench.download("Download the situation as CSV"))).toContain("rtLower");
    expect(await seriousViolations(page)).toEqual([]);

    await unfold(workbench, "Report dates and imported cases");
    await workbench.choose("Report column", "none");
    await workbench.type("Reporting delay", "3,5 days");
    expect((await situationOf(workbench)).regions[0].late?.basis).toBe("given-delay");
    expect((await workbench.commands())[1]).toContain("--report-delay 3.5");
  });

  test("a few regions are ranked unasked, and one region's values do not follow to another", async (context) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "regions.csv"), REGIONS);
    writeFileSync(join(folder, "people.csv"), "region,population\nNorth,200000\nSouth,100000\n");
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await workbench.openFiles(join(folder, "regions.csv"));
    expect(await view.locator(".lead").textContent()).toContain("growing in 1 of 2 regions (North) and falling in 1");
    await unfold(workbench, "Rows and regions");
    await view.getByLabel("Table of populations").setInputFiles(join(folder, "people.csv"));
    await view.getByRole("columnheader", { name: "Per 100,000" }).waitFor();
    await workbench.settled();
    expect((await expectTheCommands(workbench, folder)).regions.map(({ population }) => population)).toEqual([
      2e5, 1e5,
    ]);
    expect(await seriousViolations(page)).toEqual([]);

    await workbench.press("South");
    expect(await view.locator(".lead").textContent()).toContain("falling");
    await workbench.type("Population", "60,360,000");
    await workbench.type("Infectious period", 5);
    await unfold(workbench, "Antibody surveys", "Delays and timings");
    await workbench.type("Survey date", "2021-03-20");
    await workbench.type("Delay from infection", 6);
    await workbench.choose("Region", "North");
    expect(await view.getByText("Cleared").textContent()).toContain("“Population” and “Survey date”");
    expect((await workbench.commands()).at(-1)).toBe(
      "epikin analyze regions.csv --region North --populations people.csv --set infectiousPeriod=5 --delay 6",
    );
    await workbench.press("Use here too");
    expect(await workbench.box("Population").inputValue()).toBe("60,360,000");
    await workbench.choose("Column", "deaths");
    expect(await workbench.box("Delay from infection").inputValue()).toBe("");
    expect(await workbench.box("Population").inputValue()).toBe("60,360,000");
    await workbench.press("All regions");
    expect((await workbench.commands()).join()).toMatch(/^epikin situation regions.csv --region all (?!.*60360000)/);
  });

  test("many regions are ranked on request, and choosing one stops that", async (context) => {
    const rows = Array.from({ length: 200 }, (_, place) => course(`Place ${place}`, 20 + place, 1.05)).flat();
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    await workbench.drop("many.csv", ["date,region,cases,deaths", ...rows].join("\n"));
    await view.getByRole("button", { name: "Rank all 200 regions" }).click();
    await view.getByText(/Estimating 200 regions: \d+%/).waitFor();
    await workbench.press("Stop");
    await view.getByRole("button", { name: "Rank all 200 regions" }).click();
    await workbench.choose("Region", "Place 7");
    expect(await view.locator(".situation h2").textContent()).toBe("Situation report: Place 7");
    expect(await view.locator("progress").count()).toBe(0);
  });

  test("counts of those ill have no situation, and say why", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    await workbench.drop("hospital.csv", readFileSync(join(examples, "hospital.csv"), "utf8"));
    await workbench.choose("Column", "beds");
    expect(await view.locator(".stage").textContent()).toContain("A trend and Rt need new cases");
    expect(await view.locator(".situation").count()).toBe(0);
    expect((await workbench.commands()).map((line) => line.split(" ")[1])).toEqual(["read", "analyze"]);
  });

  test("rows are kept by a condition typed as a message gives it", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    const rows = ["young", "adult", "old"].flatMap((age, at) =>
      [1, 2, 3].map((day) => `2021-03-0${day},${age},${10 ** at * (4 - day)}`),
    );
    await workbench.drop("ages.csv", ["date,age,cases", ...rows].join("\n"));
    await unfold(workbench, "Rows and regions", "Dates, numbers and text");
    await workbench.type("Keep rows where", "young");
    expect(await view.locator(".panel").getByRole("alert").textContent()).toContain("a column and a value");
    await workbench.type("Keep rows where", '"age=young"; age=old');
    await view.getByLabel("Add up rows that share a date").check();
    await workbench.settled();
    expect(Object.values(await shownValues(workbench))).toEqual(["303", "202", "101"]);
    expect((await workbench.commands())[0]).toContain("--where age=young --where age=old");
  });

  test("several spellings of a missing value are taken", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const cells = ["5", "-99", "7", "pending", "9", "-1,0", "4"];
    await workbench.drop(
      "gaps.csv",
      ["date;cases", ...cells.map((cell, day) => `2021-03-0${day + 1};${cell}`)].join("\n"),
    );
    await unfold(workbench, "Dates, numbers and text");
    await workbench.type("Missing value", "-99, pending");
    await workbench.type("Missing value", "-1,0");
    expect(Object.values(await shownValues(workbench)).filter(Boolean)).toEqual(["5", "7", "9", "4"]);
    expect((await workbench.commands())[0]).toMatch(/--missing -99 --missing pending --missing '?-1,0/);
    await workbench.press("Remove pending");
    expect(await workbench.view.getByRole("alert").textContent()).toContain("pending");
  });
});
