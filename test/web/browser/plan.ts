import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, type TestContext } from "vitest";
import { builtinModelText, type ScenarioResult } from "../../../src/index.ts";
import { readLink, writeLink } from "../../../web/link/link.ts";
import { firstSettings, type Settings } from "../../../web/link/settings.ts";
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { add, cardsOf, leadOf, mainChart, namesOf, outcomesOf, rowsOf, runShown } from "./explore-page.ts";
import { expectSame, marginOf, openWorkbench, root, type Workbench } from "./session.ts";
import { runLine } from "./shell.ts";

const outbreak = join(root, "examples/outbreak.csv");
const counts = readFileSync(outbreak, "utf8")
  .split("\n")
  .flatMap((line) => /^(\d{4}-\d\d-\d\d),(\d+)/.exec(line)?.[2] ?? [])
  .map(Number);

/** Fits the simulated example, or a file, under Data. */
async function fitted(
  context: TestContext,
  data: Partial<Settings["data"]>,
  others: Partial<Settings> = {},
  file?: [string, string],
) {
  const settings = { example: !file, file: file?.[0] ?? "outbreak.csv", reading: { population: 500_000 }, ...data };
  const link = writeLink({ ...firstSettings, ...others, view: "data", data: { ...firstSettings.data, ...settings } });
  const workbench = await openWorkbench(context, link);
  if (file) await workbench.drop(...file);
  await workbench.press(/^(Run the analysis|Fit the models)$/);
  return workbench;
}

async function send(workbench: Workbench, model: string) {
  await workbench.choose("Fit to send", model);
  await workbench.press("Send to Explore");
}

const bandOf = (rows: Awaited<ReturnType<typeof rowsOf>>) => rows.filter(({ upper }) => upper !== undefined);
const reportChart = ({ view }: Workbench) => view.locator('[data-chart*="as reported"]').first();

async function reload(workbench: Workbench) {
  await workbench.page.reload();
  await workbench.settled();
}

describe("From a fit to a plan", () => {
  const known = { set: { infectiousPeriod: 5 } };
  const analysis = { ...known, models: ["sir-change", "sir"], method: "likelihood" as const };

  test("a fit comes with its data and bands, and its plan gives the commands' briefing", async (context) => {
    const mine = { ...firstSettings.explore, curves: [{ model: "seir", set: { R0: 4 } }] };
    const workbench = await fitted(context, { analysis: { ...analysis, models: ["sir-change"] } }, { explore: mine });
    const { page, view } = workbench;
    await send(workbench, "sir-change");
    const data = (await rowsOf(workbench, reportChart(workbench))).filter(({ series }) => series === "data");
    expect([data[0].x, data.at(-1)!.x]).toEqual(["2025-01-06", "2025-04-15"]);
    expect(data.map(({ y }) => y)).toEqual(counts);
    const link = JSON.stringify(readLink(new URL(page.url()).hash));
    expect(link.match(/\d+(\.\d+)?/g)!.length, "a link holds no series").toBeLessThan(counts.length);

    await page.goBack();
    await workbench.settled();
    expect(await view.getByRole("button", { name: "Send to Explore" }).count(), "one step back").toBe(1);
    await page.goForward();
    await workbench.settled();
    expect(await namesOf(workbench)).toEqual(["sir-change (fit)"]);

    await add(workbench, "Measure", "factor");
    await workbench.type("Factor", 2.2);
    await workbench.type("Start", "2025-05-01");
    await workbench.type("Capacity", "9,000");
    await workbench.type("Start", "1 May");
    expect(await view.getByRole("alert").innerText()).toContain("“1 May” was not used");
    const folder = scratchFolder();
    const [result]: ScenarioResult[] = await runShown(workbench, "scenario", folder);
    expect(result.plans[1].measures).toMatchObject([{ change: "R0", factor: 2.2, from: "2025-05-01" }]);
    const { curve, peak } = result.models[0].scenarios[1];
    const rows = (await rowsOf(workbench)).filter(({ series }) => series === "sir-change (fit)");
    expectSame(
      rows.flatMap(({ y }) => y ?? []),
      curve.estimate,
      1,
    );
    expectSame(
      bandOf(rows).map(({ upper }) => upper!),
      curve.upper,
      1,
    );
    expect(peak.upper! / peak.lower!).toBeGreaterThan(1.5);
    expect((await outcomesOf(workbench))[0][1] / peak.estimate).toBeCloseTo(1, 1.9);
    expect(String(await workbench.download("Download the briefing"))).toContain(
      await view.locator(".conclusion").innerText(),
    );
    expect(await seriousViolations(page)).toEqual([]);

    // The first command makes the saved fit afresh.
    copyFileSync(outbreak, join(folder, "outbreak.csv"));
    const [, again] = (await workbench.commands()).map((line) => runLine(line, folder));
    expect(again.models[0].scenarios[1].peak.estimate / peak.estimate).toBeCloseTo(1, 2);

    // At no moment is a band or a briefing of the earlier plan shown as that of the new one.
    const seen = await view
      .getByRole("slider", { name: "Factor", exact: true })
      .evaluate(async (slider: HTMLInputElement) => {
        const chart = document.querySelector("[data-chart]:has(.toolbar)")!;
        const drawn = new Promise((resume) =>
          new MutationObserver(resume).observe(chart.querySelector(".drawing")!, { childList: true }),
        );
        slider.value = "1.5";
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        await drawn;
        const card = document.querySelector(".briefing")!;
        return [
          chart.querySelector("figcaption")!.textContent,
          card.querySelector("[data-outdated]") !== null,
          card.querySelector("button")!.disabled,
        ];
      });
    expect(seen).toEqual(["Best estimates alone, without their bands.", true, true]);

    await workbench.press("Switch to that");
    expect((await outcomesOf(workbench))[0][0], "what was there before").toBe(4);
  });

  test("a changed, unsupported or reloaded fit says so, and a model beside it has its population", async (context) => {
    const workbench = await fitted(context, { analysis });
    const { page } = workbench;
    await send(workbench, "sir-change");
    expect((await outcomesOf(workbench))[0][0]).toBe(1.79);
    await workbench.type("R0", 2);
    expect(await leadOf(workbench)).toContain("changed by hand");
    expect((await cardsOf(workbench))[0]).toMatch(/changed from a fit.*R0 is 2, where the fit has 1.79/s);
    expect(bandOf(await rowsOf(workbench))).toEqual([]);
    await workbench.press("Reset R0");
    expect((await outcomesOf(workbench))[0][0]).toBe(1.79);
    expect(bandOf(await rowsOf(workbench))).not.toEqual([]);

    await workbench.show("Data");
    await send(workbench, "sir");
    await add(workbench, "Model", "seir");
    expect(await namesOf(workbench)).toEqual(["sir-change (fit)", "sir (fit, not supported)", "seir"]);
    expect(await workbench.view.getByRole("note").first().innerText()).toMatch(
      /sir \(fit, not supported\): In the fit: /,
    );
    expect((await cardsOf(workbench))[2]).toContain("not fitted to the data, though it has the fit's population");
    expect((await runShown(workbench, "simulate"))[0].summary.population).toBe(500_000);
    await workbench.press("Reset Population");
    expect((await cardsOf(workbench))[2]).toContain("It has 1,000,000 people, and the fit has 500,000");

    const before = await outcomesOf(workbench);
    await reload(workbench);
    expect(await outcomesOf(workbench)).toEqual(before);
    expect(await leadOf(workbench)).toContain("best estimates alone");
    expect((await cardsOf(workbench))[1]).toMatch(/The data do not support this model. A link holds only/);
    expect(await page.locator('[data-chart*="as reported"]').count()).toBe(0);
    await workbench.press("Add an intervention");
    await workbench.choose("Briefing on", "1");
    expect(String(await workbench.download("Download the briefing"))).toContain("The data do not support this model.");
  });

  test("the account of an analysis, with its drift, runs on from its data, and after a reload asks for the file", async (context) => {
    const workbench = await fitted(context, { analysis: { ...known, models: ["sir"] } });
    const { view } = workbench;
    await workbench.press("Send to Explore");
    expect(await namesOf(workbench), "the account goes unless another is chosen").toEqual(["sir-drift (fit)"]);
    await workbench.type("Until", "2025-06-01");
    await workbench.press("Add an intervention");
    await workbench.type("Start", "2025-04-01");
    expect(await view.getByRole("alert").innerText()).toContain("from 2025-04-15 on");
    const [result]: ScenarioResult[] = await runShown(workbench, "scenario");
    const { curve } = result.models[0].scenarios[1];
    const rows = (await rowsOf(workbench)).filter(({ series }) => series === "sir-drift (fit)");
    expectSame(
      rows.flatMap(({ y }) => y ?? []),
      curve.estimate,
      1,
    );
    expectSame(
      bandOf(rows).map(({ lower }) => lower!),
      curve.lower,
      1,
    );
    expect(await view.locator(".fit-notes").textContent()).toContain("this is no forecast");

    await reload(workbench);
    expect(await view.getByRole("alert").innerText()).toContain(
      "Open outbreak.csv (simulated) under Data, fit it again",
    );
    expect(await outcomesOf(workbench)).toEqual([[]]);
    await workbench.show("Data");
    await workbench.press("Run the analysis");
    await send(workbench, "sir-drift");
    expect(await namesOf(workbench)).toEqual(["sir-drift (fit)"]);
    expect(await workbench.box("Start").inputValue(), "the plan is kept").toBe("2025-04-15");
  });

  test("numbered weeks stay weeks, on the data's own numbers, after a reload too", async (context) => {
    const weekly = [4, 9, 21, 48, 95, 170, 240, 250, 190, 115, 60, 29, 13, 6];
    const file = `week,cases\n${weekly.map((count, row) => `${row + 31},${count}`).join("\n")}\n`;
    const data = {
      reading: { population: 5000 },
      analysis: { ...analysis, models: ["sir"], set: { infectiousPeriod: 1 } },
    };
    const workbench = await fitted(context, data, {}, ["weeks.csv", file]);
    await send(workbench, "sir");
    await workbench.press("Add an intervention");
    expect(await workbench.box("Start").inputValue()).toBe("44");
    const [result]: ScenarioResult[] = await runShown(workbench, "scenario");
    expect(result).toMatchObject({ timeUnit: "week", from: 44, plans: [{}, { measures: [{ from: 44 }] }] });
    const shown = await rowsOf(workbench);
    for (const again of [false, true]) {
      if (again) await reload(workbench);
      const text = await workbench.view.innerText();
      expect(text).toMatch(/Week of peak.*Infectious period weeks|Infectious period weeks.*Week of peak/s);
      expect(text).not.toMatch(/\bdays?\b/i);
    }
    const line = (rows: typeof shown) =>
      rows.filter(({ series, y }) => !series.includes("left alone") && y !== undefined);
    expect(line(await rowsOf(workbench)).map(({ x, y }) => [x, y])).toEqual(line(shown).map(({ x, y }) => [x, y]));
    expect(line(shown)[0].x).toBe("30");
  });

  test("a plan says when its file has been updated, and when its fit's uncertainty is gone", async (context) => {
    const rows = readFileSync(outbreak, "utf8").split("\n");
    const data = { analysis: { ...analysis, models: ["sir"] } };
    const workbench = await fitted(context, data, {}, ["live.csv", rows.slice(0, 35).join("\n")]);
    const { view } = workbench;
    await send(workbench, "sir");
    expect(await view.innerText()).not.toMatch(/earlier version|leaves out the fit's uncertainty/);
    await workbench.show("Data");
    await workbench.drop("live.csv", rows.slice(0, 36).join("\n"));
    await workbench.show("Explore");
    expect(await view.innerText()).toContain("This fit is to an earlier version of live.csv");
    await reload(workbench);
    await workbench.press("Add an intervention");
    expect(await view.locator(".conclusion").textContent()).toMatch(/^This leaves out the fit's uncertainty/);
  });

  test("a fit of several series has each drawn, with the beds on their own curve and against their capacity", async (context) => {
    const further = [{ column: "beds" }, { column: "deaths" }];
    const data = {
      reading: { population: 1e6, column: "cases", to: "2025-10-20" },
      analysis: { models: ["seir-hospital"], drift: true, generationTime: 6, further },
    };
    const workbench = await fitted(context, data, {}, [
      "hospital.csv",
      readFileSync(join(root, "examples/hospital.csv"), "utf8"),
    ]);
    // Nothing waits here, so that the draws are run once, for the last settings.
    await workbench.view.getByRole("button", { name: "Send to Explore" }).click();
    await workbench.box("Until").fill("2025-12-01");
    await workbench.type("Capacity", 400);
    const titles = await workbench.view
      .locator("[data-chart]")
      .evaluateAll((all) => all.map((own) => own.getAttribute("data-chart")));
    expect(titles).toEqual([
      "Cases, as reported in hospital.csv",
      "Hospital beds",
      "Deaths, as reported in hospital.csv",
    ]);
    const [{ models }]: ScenarioResult[] = await runShown(workbench, "scenario");
    const [{ series, scenarios }] = models;
    const beds = await rowsOf(workbench);
    expect(beds.filter((row) => row.series === "data").map(({ y }) => y)).toEqual(series[1].values);
    expectSame(
      bandOf(beds).map(({ upper }) => upper!),
      scenarios[0].curve.upper,
      0.1,
    );
    const cases = (await rowsOf(workbench, reportChart(workbench))).filter((row) => row.series !== "data");
    expectSame(
      cases.flatMap(({ y }) => y ?? []),
      series[0].reports!.curves[0].estimate,
      0.1,
    );
    expect(scenarios[0].withinCapacity).toBe(false);
    expect(await workbench.view.locator(".conclusion").innerText()).toMatch(
      /the capacity of 400 hospital beds is (probably )?passed/,
    );
  });

  test("a fit of the user's own model stays that model when the editor moves on", async (context) => {
    const text = builtinModelText("sir-change")
      .replace("name: sir-change", "name: mine")
      .replace(/^contains:.*/ms, "");
    const model = { ...firstSettings.model, text };
    const workbench = await fitted(context, { analysis: { ...analysis, models: ["model.yaml"] } }, { model });
    await workbench.press("Send to Explore");
    expect(await namesOf(workbench)).toEqual(["mine (fit)"]);
    const shown = await workbench.values("mine (fit)", mainChart(workbench));
    const settings = readLink(new URL(workbench.page.url()).hash);
    const linked = await openWorkbench(context, writeLink({ ...settings, model: firstSettings.model }));
    const [run] = await runShown(linked, "simulate");
    expect(run.model).toBe("mine");
    expectSame(await linked.values("mine (from a fit)"), run.states.I, marginOf(run));
    expectSame(shown.slice(-run.time.length), run.states.I, marginOf(run));
  });
});
