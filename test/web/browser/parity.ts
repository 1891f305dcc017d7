import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isUsualArithmetic } from "../../support/arithmetic.ts";
import { scratchFolder } from "../../support/command.ts";
import { expectSameReport, touchyFile, touchySettings } from "./same-report.ts";
import { expectSame, linkTo, marginOf, openWorkbench } from "./session.ts";
import { runLine } from "./shell.ts";

const LOOKUP = "UID_ISO_FIPS_LookUp_Table.csv";
const jhuName = (measure: string) => `time_series_covid19_${measure}_global.csv`;

/** Simulated counts in JHU's layout, with its lookup table and an unrelated file beside them. */
function jhuFolder() {
  const folder = join(scratchFolder(), "series");
  mkdirSync(folder);
  const days = Array.from({ length: 28 }, (_, day) => day + 1);
  const header = `Province/State,Country/Region,Lat,Long,${days.map((day) => `3/${day}/20`)}`;
  for (const [measure, size] of Object.entries({ confirmed: 900, deaths: 60, recovered: 500 })) {
    const totals = days.map((day) => Math.round(size / (1 + Math.exp(4 - 0.3 * day))));
    writeFileSync(join(folder, jhuName(measure)), `${header}\n,Vale,1,1,${totals}\n`);
  }
  const table =
    "UID,iso2,iso3,code3,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key,Population\n1,VL,VLE,1,,,,Vale,1,1,Vale,50000\n";
  for (const place of [folder, join(folder, "..")]) writeFileSync(join(place, LOOKUP), table);
  writeFileSync(join(folder, "other.csv"), "date,cases\n2020-03-01,1\n2020-03-02,2\n");
  return folder;
}

describe("Page and command", () => {
  test("give the same report, to the last digit", async (context) => {
    const { folder, path } = touchyFile();
    const workbench = await openWorkbench(context, linkTo("data", touchySettings));
    await workbench.openFiles(path);
    await workbench.press("Run the analysis");
    const shown = JSON.parse(String(await workbench.download("JSON", workbench.view.locator(".report"))));
    const commands = await workbench.commands();
    expectSameReport(shown, commands, folder);
    if (!isUsualArithmetic) return;
    const situation = runLine(
      commands.find((line) => line.startsWith("epikin situation"))!,
      folder,
    );
    expect(JSON.parse(String(await workbench.download("Download the situation as JSON")))).toEqual(situation);
  });

  test("give the same curves, to the last digit", async (context) => {
    const curves = ["sir-gamma", "sir-power", "sir-caputo"].map((model) => ({ model, set: {} }));
    const workbench = await openWorkbench(context, linkTo("explore", { curves }));
    const runs = await workbench.runCommands();
    expect(runs).toHaveLength(curves.length);
    for (const run of runs)
      expectSame(await workbench.values(run.model), run.states.I, isUsualArithmetic ? 0 : marginOf(run));
  });

  test.for([
    { names: [jhuName("confirmed")], population: undefined },
    { names: [jhuName("confirmed"), jhuName("deaths")], population: undefined },
    { names: [LOOKUP, jhuName("deaths")], population: 50_000 },
  ])("read only what was opened: $names", async ({ names, population }, context) => {
    const folder = jhuFolder();
    const workbench = await openWorkbench(context, "#data");
    await workbench.openFiles(names.map((name) => join(folder, name)));
    const [read, ...others] = await workbench.commands();
    const series = runLine(read, folder);
    expect(series.population ?? undefined).toBe(population);
    for (const { name } of series.sources) expect(names).toContain(name);
    expect(others.length).toBeGreaterThan(0);
    for (const line of others) expect(line).toContain(read.replace("epikin read", ""));

    const offer = workbench.view.getByLabel("Open the lookup table");
    if (!population) {
      await offer.setInputFiles(join(folder, LOOKUP));
      await workbench.settled();
    }
    expect(await offer.count()).toBe(0);
    expect(await workbench.box("Population").getAttribute("placeholder")).toBe("50,000");
    expect(runLine((await workbench.commands())[0], folder).population).toBe(50_000);
  });
});
