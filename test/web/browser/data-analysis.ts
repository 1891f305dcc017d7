import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinModelText, type Analysis, type FitResult } from "../../../src/index.ts";
import { writeLink } from "../../../web/link/link.ts";
import { firstSettings, type Settings } from "../../../web/link/settings.ts";
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { examples, runShown, unfold, WAVE } from "./data.ts";
import { expectSame, linkTo, openWorkbench, PATIENCE, type Workbench } from "./session.ts";

const exampleWith = (analysis: Settings["data"]["analysis"]): Settings["data"] => ({
  file: "outbreak.csv",
  example: true,
  reading: { population: 500_000, to: "2025-02-05" },
  analysis,
});

const resultOf = async <Result = Analysis>(workbench: Workbench): Promise<Result> =>
  JSON.parse(String(await workbench.download("JSON")));

function expectSameFits(shown: FitResult, computed: FitResult) {
  expect(shown.fits.map(({ model }) => model)).toEqual(computed.fits.map(({ model }) => model));
  const likelihoods = ({ fits }: FitResult) => fits.map(({ logLikelihood }) => logLikelihood!);
  expectSame(likelihoods(shown), likelihoods(computed), 0.02);
}

describe("Data: the analysis", () => {
  test("it takes a survey, repeats no answer, keeps the focus, and is outdated only by a real change", async (context) => {
    const link = linkTo("data", exampleWith({ models: ["sir", "seir"], generationTime: 5 }));
    const workbench = await openWorkbench(context, link);
    const { view, page } = workbench;
    await unfold(workbench, "Antibody surveys", "Models to rank");
    await workbench.type("Survey date", "2025-02-01");
    await workbench.type("Number tested", "2,000");
    await workbench.press("Run the analysis");
    expect(await view.getByRole("alert").textContent()).toContain("A survey needs");
    await workbench.type("Number positive", "4o");
    await workbench.press("Run the analysis");
    expect(await workbench.box("Number positive").evaluate((box) => box === document.activeElement)).toBe(true);
    expect(await view.locator(".report").count()).toBe(0);

    // The press comes as the box is left, and the typing goes on while the models are fitted.
    await workbench.box("Number positive").fill("40");
    await workbench.box("Population").fill("400,000");
    await view.getByRole("button", { name: "Get the verdicts" }).click();
    await workbench.box("Share reported").fill("0.");
    await view.locator(".report").waitFor();
    await workbench.settled();
    expect(await workbench.box("Share reported").evaluate((box) => box === document.activeElement)).toBe(true);
    await page.keyboard.press("Escape");

    const shown = await resultOf(workbench);
    expect(shown.series[0].population).toBe(400_000);
    expect((await workbench.commands()).at(-1)).toContain("--survey 2025-02-01,2000,40");
    expectSameFits(shown, await runShown(workbench, "analyze"));
    expect(shown.findings.join()).toMatch(/the latest that the reports show well.*The recent trend points to/);
    expect(await view.locator(".report").textContent()).not.toMatch(
      /reports show well|recent trend points|next four weeks/,
    );
    expect(await view.locator('[data-chart*="Rt"]').count()).toBe(1);
    expect(await seriousViolations(page)).toEqual([]);

    const outdated = () => view.locator("[data-outdated] .report").count();
    const sir = view.getByLabel("sir", { exact: true });
    await sir.uncheck();
    expect(await outdated()).toBe(1);
    await sir.check();
    await expect.poll(outdated, PATIENCE).toBe(0);
  });

  test("Back to the settings of a report leaves it current, whatever the order they were typed in", async (context) => {
    const workbench = await openWorkbench(
      context,
      linkTo("data", exampleWith({ models: ["sir"], method: "likelihood" })),
    );
    const { view, page } = workbench;
    await workbench.type("Share reported", "40%");
    await workbench.type("From", "2025-01-08");
    await workbench.type("Generation time", 5);
    await workbench.press("Fit the models");
    await workbench.show("Explore");
    await page.goBack();
    await workbench.settled();
    expect(await view.locator(".report").count()).toBe(1);
    expect(await view.locator("[data-outdated]").count()).toBe(0);
    await workbench.drop("damaged.csv", "");
    expect(await view.locator("[data-outdated] :is(.report, .situation, .series)").count()).toBe(3);
  });

  test("the Model view's model is fitted, outdates its report when edited, and leads to its fault", async (context) => {
    const text = builtinModelText("sir").replace("name: sir", "name: mine");
    const data = exampleWith({ models: ["sir"], method: "likelihood", generationTime: 5 });
    const linkWith = (own: string, models: string[]) =>
      writeLink({
        ...firstSettings,
        view: "data",
        data: { ...data, analysis: { ...data.analysis, models } },
        model: { ...firstSettings.model, text: own },
      });
    const workbench = await openWorkbench(context, linkWith(text, ["sir"]));
    const { view, page } = workbench;
    await unfold(workbench, "Models to fit");
    await view.getByLabel("Your own, from the Model view").check();
    await workbench.press("Fit the models");
    const { fits } = await resultOf<FitResult>(workbench);
    expect(fits.map(({ model }) => model).sort()).toEqual(["mine", "sir"]);
    expect(fits[0].logLikelihood).toBeCloseTo(fits[1].logLikelihood!, 3);
    expect((await workbench.commands()).at(-1)).toContain("--model sir --model model.yaml");

    const edit = async (own: string) => {
      await page.evaluate((hash) => (location.hash = hash), linkWith(own, ["sir", "model.yaml"]));
      await workbench.settled();
    };
    await edit(text.replace("mine", "ours"));
    expect(await view.locator("[data-outdated] > .notice").textContent()).toContain("Your model has changed");
    await edit(text.replace("to: R", "to: Q"));
    expect(await view.getByRole("alert").textContent()).toMatch(/Your model has a fault.*Q/);
    expect(await view.getByRole("button", { name: "Fit the models" }).isDisabled()).toBe(true);
    await workbench.press("Mend it in the Model view");
    expect(await page.title()).toContain("Model");
  });

  test("the editor's first model, which marks nothing to estimate, is offered its usual unknowns", async (context) => {
    const workbench = await openWorkbench(context, linkTo("data", exampleWith({})));
    await unfold(workbench, "Models to rank");
    await workbench.choose("Models", "own");
    await workbench.press("Estimate R0 and initialInfected");
    await workbench.press("Fit the models");
    const [{ model, parameters }] = (await resultOf<FitResult>(workbench)).fits;
    expect([model, ...Object.keys(parameters)]).toEqual(expect.arrayContaining(["hospital", "R0", "initialInfected"]));
  });

  test("cases, beds and deaths are fitted together with drift and a fixed stay, as by the command", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    await workbench.openFiles(join(examples, "hospital.csv"));
    await workbench.type("To", "2025-10-05");
    await workbench.type("Population", "1 million");
    await workbench.type("Generation time", 6);
    await unfold(workbench, "More series", "Parameters");
    for (const column of ["beds", "deaths"]) {
      await workbench.choose("Series to add", column);
      await workbench.press("Add series");
    }
    await workbench.press("Use the hospital model");
    await workbench.choose("Fixed values", "wardStay");
    await workbench.type("wardStay", 9);
    await workbench.press("Fit the models");
    const shown = await resultOf<FitResult>(workbench);
    expect(shown.series.map(({ name }) => name)).toEqual(["cases", "beds", "deaths"]);
    expect(shown.fits[0]).toMatchObject({ model: "seir-hospital", fixed: { wardStay: 9 }, drift: expect.anything() });
    expectSameFits(shown, await runShown(workbench, "fit"));
    expect(await view.locator(".series [data-chart]").count()).toBe(3);
    expect(await seriousViolations(workbench.page)).toEqual([]);
  });

  test("a posterior is sampled with the prior and the seed of the command shown", async (context) => {
    const analysis = { models: ["sir"], generationTime: 5, set: { reporting: 0.4 } };
    const workbench = await openWorkbench(context, linkTo("data", exampleWith(analysis)));
    await unfold(workbench, "How they are fitted", "Parameters");
    await workbench.choose("Method", "bayes");
    await workbench.type("Draws", 1000);
    await workbench.choose("Priors", "R0");
    await workbench.type("Prior for R0", "lognormal(2, 0.3)");
    await workbench.press("Fit the models");
    const [shown, computed] = [await resultOf<FitResult>(workbench), await runShown(workbench, "fit")];
    expect((await workbench.commands()).at(-1)).toMatch(/--method bayes --draws 1000 --seed 1 .*R0=lognormal/);
    expect(shown.fits[0].sample).toBeTruthy();
    const ends = ({ fits: [{ parameters }] }: FitResult) => Object.values(parameters.R0) as number[];
    expectSame(ends(shown), ends(computed), 0.03);
  });

  test("advice to let transmission drift, or to fix a parameter, comes with its control", async (context) => {
    const waves = [...WAVE, ...WAVE].map((count, day) => `${day + 1},${count}`);
    const analysis = { models: ["sir"], method: "likelihood" as const };
    const workbench = await openWorkbench(context, linkTo("data", { file: "waves.csv", analysis }));
    const { view } = workbench;
    await workbench.drop("waves.csv", ["day,cases", ...waves].join("\n"));
    await workbench.press("Fit the models");
    expect(await view.textContent()).not.toContain("the command's --");
    await view.getByRole("button", { name: "Turn on “Drift in transmission”" }).first().click();
    expect((await workbench.commands()).at(-1)).toContain("--drift");

    await unfold(workbench, "Models to fit", "Parameters");
    await workbench.choose("Models", "none");
    await view.getByLabel("sir-erlang", { exact: true }).check();
    await workbench.choose("Also estimate", "stages");
    await workbench.press("Estimate stages");
    await workbench.press("Fit the models");
    await view.locator(".fault").getByRole("button", { name: "Give stages a value" }).click();
    await workbench.page.keyboard.type("3\n");
    expect((await workbench.commands()).at(-1)).toContain("--set stages=3");
  });

  test("numbered weeks are called weeks in every box and estimate", async (context) => {
    const folder = scratchFolder();
    writeFileSync(
      join(folder, "weeks.csv"),
      ["t,cases", ...WAVE.map((count, week) => `${week + 1},${count}`)].join("\n"),
    );
    const workbench = await openWorkbench(
      context,
      linkTo("data", { file: "weeks.csv", analysis: { models: ["sir"] } }),
    );
    const { view } = workbench;
    await workbench.openFiles(join(folder, "weeks.csv"));
    await workbench.press("Set “Unit of time” to week");
    await workbench.type("Infectious period weeks", 1.5);
    expect(await workbench.box("Generation time weeks").getAttribute("placeholder")).toBe("1.5");
    expect(await view.locator(".situation").textContent()).toMatch(/takes 1[01](\.5)? days/);
    await workbench.press("Run the analysis");
    await unfold(workbench, "The ranking", "Each model's fit");
    const report = await view.locator(".report").textContent();
    expect(report).toContain("1.5 weeks");
    expect(report).not.toMatch(/[\d)] days?\b|\(days?\)|time units/);
    expectSameFits(await resultOf(workbench), await runShown(workbench, "analyze", folder));
  });
});
