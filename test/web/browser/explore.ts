import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinModelText, type ScenarioResult } from "../../../src/index.ts";
import { firstSettings } from "../../../web/link/settings.ts";
import { writeLink } from "../../../web/link/link.ts";
import frozen from "../../frozen/link-1.json" with { type: "json" };
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { add, cardsOf, dragBy, leadOf, mainChart, namesOf, outcomesOf, runShown } from "./explore-page.ts";
import { expectSame, linkTo, marginOf, openWorkbench, PATIENCE } from "./session.ts";
import { runLine } from "./shell.ts";

const only = (...models: string[]) => models.map((model) => ({ model, set: {} }));

describe("Explore", () => {
  test("opens on SIR with its closed-form peak, beside a fixed period that about doubles it", async (context) => {
    const workbench = await openWorkbench(context);
    const [sir, delay] = await outcomesOf(workbench);
    expect([sir[0], delay[0]]).toEqual([2.5, 2.5]);
    expect(sir[1]).toBeCloseTo(1e6 * (1 - (1 + Math.log(2.5 * 0.99999)) / 2.5), -0.5);
    expect(delay[1] / sir[1]).toBeCloseTo(1.94, 1);

    const svg = String(await workbench.download("SVG"));
    expect(svg).toMatch(/^<svg xmlns=.*sir-delay/s);
    const png = await workbench.download("PNG");
    expect(png.toString("latin1", 1, 4)).toBe("PNG");
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)![1]));
    expect(png.length).toBeGreaterThan(20_000);

    const chart = workbench.view.locator("[data-chart]");
    const infected = await workbench.values("sir");
    await chart.hover();
    const [, day, shown] = /^Day (\d+)sir ([\d,]+)/.exec((await chart.locator(".readout").textContent())!)!;
    expect(Number(shown.replaceAll(",", ""))).toBe(Math.round(infected[Number(day)]));
    await workbench.press("Table");
    expect(await chart.locator("tbody tr").count()).toBe(2 * infected.length);
  });

  test("sliders, typed values and a dragged intervention give the commands' numbers", async (context) => {
    const workbench = await openWorkbench(context);
    const { view } = workbench;
    await view.getByRole("slider", { name: "R0" }).fill("3.2");
    await workbench.type("Infectious period", 7);
    for (const model of ["spir", "sir-fractional-infectivity"]) await add(workbench, "Model", model);
    await workbench.choose("Apply to", "1");
    await workbench.type("R0", 2);
    await workbench.press("Add an intervention");

    const bar = (await view.getByRole("slider", { name: "Move the intervention", exact: true }).boundingBox())!;
    const pixelsADay = (bar.width + 24) / 60;
    await dragBy(workbench, "Move the intervention", -10 * pixelsADay, 0);
    await dragBy(workbench, "Move the intervention's end", 15 * pixelsADay, 0);
    await dragBy(workbench, "Move the capacity line", 0, 30);
    await workbench.settled();
    expect([await workbench.box("Start").inputValue(), await workbench.box("Length").inputValue()]).toEqual([
      "20",
      "75",
    ]);
    expect(Number((await workbench.box("Capacity").inputValue()).replace(",", ""))).toBeLessThan(150_000);
    expect(String(await workbench.download("plan.yaml"))).toContain("- { reduce: 0.45, from: 20, duration: 75 }");

    const all = await runShown(workbench, "simulate");
    const runs = all.filter(({ time }) => time.at(-1) === 180);
    expect(runs.map(({ parameters }) => parameters.R0)).toEqual([3.2, 2, undefined, 3.2]);
    const outcomes = await outcomesOf(workbench);
    for (const [index, run] of runs.entries()) {
      expectSame(await workbench.values(run.model), run.states.I, marginOf(run));
      // An epidemic that outlasts the chart has a second, longer command.
      const { summary } = all.findLast(({ model }) => model === run.model);
      expectSame([outcomes[index][1]], [summary.peak], 10 * marginOf(run) + 0.5);
      const isWhole = (await cardsOf(workbench))[index].includes("Final size");
      expectSame([outcomes[index][3]], [(isWhole ? summary : run.summary).finalSize], marginOf(run) + 0.5);
    }
    await view.getByLabel("New", { exact: true }).check();
    await workbench.settled();
    expectSame(await workbench.values("sir"), runs[0].flows.infection, marginOf(runs[0]));
  });

  test("a value that one model refuses is named, and can be put right", async (context) => {
    const curves = [
      { model: "sir", set: {} },
      { model: "sir-erlang", set: {} },
    ];
    const workbench = await openWorkbench(context, linkTo("explore", { curves, set: { stages: 2.5 } }));
    expect(await workbench.view.getByRole("alert").textContent()).toContain("stages");
    await workbench.type("Stages", 1);
    const [sir, erlang] = await outcomesOf(workbench);
    expect(erlang[1]).toBeCloseTo(sir[1], -1);
    await workbench.type("R0", "2..5");
    expect(await workbench.box("R0").getAttribute("aria-invalid")).toBe("true");
    expect((await outcomesOf(workbench))[0]).toEqual(sir);

    await workbench.view.getByText("Derived parameters").click();
    await workbench.type("Transmission", 0.5);
    expect((await outcomesOf(workbench))[0][0]).toBe(4.2);
    expect(await workbench.box("R0").count(), "a slider that no longer acts").toBe(0);
  });

  test("several measures, a trigger and two capacities give the command's briefing", async (context) => {
    const link = linkTo("explore", { curves: only("seir-hospital"), until: 240, capacity: undefined });
    const workbench = await openWorkbench(context, link);
    const { view, page } = workbench;
    await workbench.type("Capacity", "2,000");
    await add(workbench, "Measure", "reduce");
    await view.getByText("Trigger or build-up").click();
    await workbench.choose("In force", "trigger");
    await workbench.type("On above", 400);
    await add(workbench, "Measure", "vaccinate");
    await workbench.type("Doses", "8,000");
    await add(workbench, "Measure", "factor");
    await workbench.choose("Parameter", "admissionShare");
    await workbench.choose("How", "to");
    await workbench.type("New value", 0.02);
    await workbench.choose("Watch", "intensiveCare");
    expect(await workbench.box("Capacity").inputValue(), "the beds' capacity is not this one's").toBe("");
    await workbench.type("Capacity", 150);

    const [result]: ScenarioResult[] = await runShown(workbench, "scenario");
    expect(result.plans[1].measures).toEqual([
      { reduce: 0.45, from: 40, trigger: { on: "beds > 400", off: "beds < 250" } },
      { vaccinate: 8000, efficacy: 0.9, coverage: 0.7, from: 40 },
      { change: "admissionShare", to: 0.02, from: 40, duration: 80 },
    ]);
    const [baseline, plan] = result.models[0].scenarios;
    expect(plan.levels.map(({ name, capacities }) => [name, capacities[0].capacity])).toEqual([
      ["intensiveCare", 150],
      ["beds", 2000],
    ]);
    expect(await mainChart(workbench).getAttribute("data-chart")).toBe("Intensive-care beds");
    expectSame(await workbench.values("seir-hospital"), plan.curve.estimate, 0.1);
    expect((await outcomesOf(workbench))[0][1]).toBeCloseTo(plan.peak.estimate, -0.3);
    expect(plan.peak.estimate).toBeLessThan(baseline.peak.estimate / 2);
    const conclusion = await view.locator(".conclusion").innerText();
    expect(conclusion).toMatch(/^With no measures, the capacity of .* is passed around day \d+/);
    const saved = String(await workbench.download("Download the briefing"));
    expect(saved).toContain(conclusion);
    expect(saved).toContain("Vaccinate 8,000 people a day");
    expect(await seriousViolations(page)).toEqual([]);
    await page.setViewportSize({ width: 375, height: 800 });
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth), PATIENCE)
      .toBeLessThanOrEqual(375);
  });

  test("a peak that is put off past the chart's end is told, and none is rounded onto the capacity", async (context) => {
    const measures = [{ kind: "reduce" as const, amount: 0.7, from: 30, duration: 150 }];
    const workbench = await openWorkbench(context, linkTo("explore", { curves: only("sir"), measures }));
    const [shown, whole] = await runShown(workbench, "simulate");
    expect(shown.summary.peak / 150_000).toBeCloseTo(0.0141, 3);
    const [, peak, day, size] = (await outcomesOf(workbench))[0];
    expectSame([peak, day, size], [whole.summary.peak, whole.summary.peakTime, whole.summary.finalSize], 0.6);
    expect((await cardsOf(workbench))[0]).toMatch(/152% of capacity.*after the chart ends.*by day 180/s);
    expect(await workbench.view.locator(".conclusion").innerText()).toContain("only puts the overload off");

    await workbench.type("Capacity", peak - 100);
    expect((await cardsOf(workbench))[0]).toContain("100.04% of capacity");
    await add(workbench, "Model", "sirs");
    await workbench.type("Waning rate", 0.01);
    expect((await cardsOf(workbench))[1], "it has no final size").toMatch(/Infections by day 180.*and more later/s);
  });

  test("a capacity stays with the value that it was set for, as models come and go", async (context) => {
    const workbench = await openWorkbench(context, linkTo("explore", { curves: only("seir-hospital") }));
    expect(await workbench.box("Capacity").inputValue(), "that for the infected is not for beds").toBe("");
    await workbench.type("Capacity", 5000);
    const shares = async () => (await cardsOf(workbench)).map((text) => /([\d,.]+)% of capacity/.exec(text)?.[1]);
    const [beds] = await shares();
    await add(workbench, "Model", "sir");
    expect(await workbench.box("Capacity").inputValue()).toBe("150,000");
    // SIR peaks at 1 - (1 + ln R0) / R0 of its million people.
    expect(await shares()).toEqual([beds, ((1 - (1 + Math.log(2.5)) / 2.5) / 0.0015).toFixed(0)]);
    expect(beds).toBeDefined();
  });

  test("a model says if its R0 is not that in the box, and one in weeks has its own briefing", async (context) => {
    const text = builtinModelText("sir").replace("name: sir", "name: weekly").replaceAll("day", "week");
    const explore = { ...firstSettings.explore, curves: only("sir-fractional-infectivity", "sir", "model.yaml") };
    const workbench = await openWorkbench(context, writeLink({ ...firstSettings, explore, model: { text, until: 9 } }));
    expect((await cardsOf(workbench)).map((card) => card.includes("Its own R0 is 1.63"))).toEqual([true, false, false]);
    await workbench.press("Add an intervention");
    await workbench.choose("Briefing on", "1");
    expect(await workbench.view.locator(".briefing").textContent()).toContain("from week 30 for 60 weeks");
  });

  test("hospital beds are called so, and are neither ranked with infections nor held to their capacity", async (context) => {
    const workbench = await openWorkbench(context, linkTo("explore", { curves: only("sir", "seir-hospital") }));
    const title = () => mainChart(workbench).getAttribute("data-chart");
    expect(await title()).toBe("People infected and hospital beds");
    expect(await leadOf(workbench)).toContain("count different things");
    expect((await cardsOf(workbench)).map((text) => text.includes("of capacity"))).toEqual([true, false]);
    await workbench.press("Set “Watch” to I");
    const runs = await runShown(workbench, "simulate");
    expectSame(await workbench.values("seir-hospital"), runs.find(({ model }) => model !== "sir").states.I, 0.1);
    expect(await leadOf(workbench)).toMatch(/sir peaks [\d.]+ times as high as seir-hospital/);

    await workbench.choose("Watch", "deaths");
    expect(await title()).toBe("Deaths per day");
    expect(await workbench.view.getByRole("alert").innerText()).toContain("It has no deaths");
  });

  test("a shared value shows whose it is, and says where it overrides the editor's file", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view } = workbench;
    await workbench.press("Compare in Explore");
    expect(await workbench.box("R0").inputValue()).toBe("");
    expect(await view.getByText("Now 2.5 in sir, 2.5 in sir-delay and 2.2 in hospital (yours).").count()).toBe(1);
    expect(await view.getByText("Moves only hospital (yours).").count()).toBe(1);
    await workbench.type("R0", 3);
    expect((await cardsOf(workbench))[2]).toContain("“All models” sets R0 to 3, where your file has 2.2");
    await workbench.press("Use the file's values");
    expect((await outcomesOf(workbench)).map(([R0]) => R0)).toEqual([3, 3, 2.2]);
    expect((await runShown(workbench, "simulate")).at(-1).parameters.R0).toBe(2.2);
  });

  test("Apply to is in the link, follows its curve, and ends with Start over", async (context) => {
    const workbench = await openWorkbench(context, linkTo("explore", { curves: only("sir", "seir", "spir") }));
    const { page, view } = workbench;
    const target = () => view.getByLabel("Apply to").locator("option:checked").textContent();
    await workbench.choose("Apply to", "1");
    await expect
      .poll(() => new URL(page.url()).hash, PATIENCE)
      .toBe(linkTo("explore", { curves: only("sir", "seir", "spir"), applyTo: 1 }));
    await workbench.press("Remove sir");
    expect(await target()).toBe("seir");
    await workbench.press("Start over");
    expect(await target()).toBe("All models");
    await expect.poll(() => new URL(page.url()).hash, PATIENCE).toBe(linkTo("explore"));
  });

  test("a capacity that is not above zero is refused, from its box or from a link", async (context) => {
    const workbench = await openWorkbench(context, linkTo("explore", { capacity: -5 }));
    expect(await workbench.view.getByRole("alert").innerText()).toContain("must be above 0, so -5 is not used");
    expect((await cardsOf(workbench)).join()).not.toContain("of capacity");
    await workbench.type("Capacity", "200,000");
    await workbench.type("Capacity", -5);
    expect(await workbench.box("Capacity").getAttribute("aria-invalid")).toBe("true");
    expect((await cardsOf(workbench))[0]).toContain("117% of capacity");
  });

  test("Compare in Explore keeps the model's variants, and waits for a place when there are seven curves", async (context) => {
    const variants = [1.5, 3].map((R0) => ({ model: "model.yaml", set: { R0 } }));
    const linkWith = (curves: typeof firstSettings.explore.curves) =>
      writeLink({
        ...firstSettings,
        view: "model",
        explore: { ...firstSettings.explore, curves },
        model: { ...firstSettings.model, text: builtinModelText("seir") },
      });
    let workbench = await openWorkbench(context, linkWith(variants));
    await workbench.press("Compare in Explore");
    expect((await outcomesOf(workbench)).map(([R0]) => R0)).toEqual([1.5, 3]);

    const seven = ["sir", "sirs", "spir", "sir-erlang", "sir-vital", "sir-power", "sir-change"];
    workbench = await openWorkbench(context, linkWith(only(...seven)));
    await workbench.press("Compare in Explore");
    expect(await namesOf(workbench)).toEqual(seven);
    expect(await workbench.view.getByRole("alert").innerText()).toContain("Remove one");
    await workbench.press("Remove sir");
    expect(await namesOf(workbench)).toEqual([...seven.slice(1), "seir (yours)"]);
  });

  test("a link of format 1 gives the curves of the commands that it showed then", async (context) => {
    const workbench = await openWorkbench(context, frozen.full.link);
    const folder = scratchFolder();
    writeFileSync(join(folder, "model.yaml"), frozen.full.settings.model.text);
    const names = await namesOf(workbench);
    expect(names).toEqual(["sir", "école (yours)", "sir-delay (from a fit)"]);
    for (const [index, line] of frozen.commands.explore.entries()) {
      const run = runLine(line, folder);
      expectSame(await workbench.values(names[index]), run.states.I, 10 * marginOf(run));
    }
  });
});
