import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinModelText } from "../../../src/index.ts";
import { scratchFolder } from "../../support/command.ts";
import { firstModelText } from "../../../web/model/first-model.ts";
import { seriousViolations } from "./axe.ts";
import { outcomesOf } from "./explore-page.ts";
import { notesOf } from "./saved-charts.ts";
import { expectSame, linkTo, marginOf, openWorkbench, type Workbench } from "./session.ts";

const underlined = ({ view }: Workbench) => view.locator(".cm-lintRange-error").allTextContents();
const verdict = ({ view }: Workbench) => view.locator(".verdict").textContent();

async function rewrite(workbench: Workbench, text: string) {
  await workbench.view.getByRole("textbox", { name: "Model file" }).press("ControlOrMeta+a");
  await workbench.page.keyboard.insertText(text);
  await workbench.settled();
}

async function load(workbench: Workbench, name: string) {
  await workbench.choose("Catalogue model", name);
  await workbench.press("Load");
}

describe("Model", () => {
  test("an edit gives the command's curves, and a fault is marked at its place", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view, page } = workbench;
    const counts = view.locator('[data-chart$="counts"]');
    await view.locator(".cm-line", { hasText: "transmission: R0" }).click();
    await page.keyboard.press("End");
    await page.keyboard.type(" * 1.5");
    await workbench.settled();
    const folder = scratchFolder();
    writeFileSync(join(folder, "model.yaml"), await workbench.download("Save"));
    const [run] = await workbench.runCommands(folder);
    expect(run.summary.R0).toBeCloseTo(3.3, 9);
    expect(await view.locator(".figures dd").first().textContent()).toBe("3.3");
    expectSame(await workbench.values("H", counts), run.states.H, marginOf(run));
    expect(await view.locator(".diagram text[font-weight]").allTextContents()).toEqual(["S", "E", "I", "H", "R"]);

    await view.locator(".cm-line", { hasText: "transmission: R0" }).click();
    await page.keyboard.press("End");
    await page.keyboard.type(" * admited");
    await workbench.settled();
    expect(await verdict(workbench)).toMatch(/Line 11, column 47.*"admitted"/);
    expect(await view.locator(".cm-lintRange-error").allTextContents()).toEqual(["admited"]);
    expectSame(await workbench.values("H", counts), run.states.H, marginOf(run));
    await workbench.press("Show");
    await page.keyboard.type("1");
    await workbench.press("Compare in Explore");
    expectSame([(await outcomesOf(workbench))[2][1]], [run.summary.peak], marginOf(run) + 0.5);
  });

  test("a dropped model replaces the text until Back, and a case file does not", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view, page } = workbench;
    const name = () => view.locator(".cm-line").nth(1).textContent();
    await workbench.drop("cases.csv", "date,cases\n2021-03-01,5\n");
    expect(await view.getByRole("alert").textContent()).toContain("Case files go under Data");
    expect(await name()).toBe("name: hospital");
    await workbench.drop("seir.yaml", builtinModelText("seir").replaceAll("\n", "\r\n"));
    await view.locator('[data-chart="seir: simulated counts"]').waitFor();
    await page.goBack();
    await workbench.settled();
    expect(await name()).toBe("name: hospital");
  });

  test("nothing replaces unsaved work without asking, and saved work needs no question", async (context) => {
    const text = `${firstModelText}# mine\n`;
    const workbench = await openWorkbench(context, linkTo("model", { text }));
    const { view, page } = workbench;
    const question = view.getByRole("alertdialog");
    const name = () => view.locator(".cm-line").nth(1).textContent();
    await load(workbench, "sir");
    expect(await question.textContent()).toContain("Replace your model with sir?");
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await question.waitFor({ state: "hidden" });
    expect(await page.evaluate(() => document.activeElement!.textContent)).toBe("Load");
    await workbench.drop("seir.yaml", builtinModelText("seir"));
    await workbench.press("Keep editing");
    expect(await name()).toBe("name: hospital");
    await workbench.openFiles({
      name: "own.yaml",
      mimeType: "",
      buffer: Buffer.from(`${builtinModelText("sirs")}# own\n`),
    });
    expect(String(await workbench.download("Save first"))).toBe(text);
    await workbench.settled();
    expect(await name()).toBe("name: sirs");
    await load(workbench, "sir");
    expect(await name()).toBe("name: sir");
    await rewrite(workbench, text);
    await load(workbench, "seir");
    await workbench.press("Replace");
    expect(await name()).toBe("name: seir");
    await rewrite(workbench, text);
    await workbench.download("Save");
    await load(workbench, "sir");
    expect(await name()).toBe("name: sir");
  });

  test("a fault in the values is underlined, and the last results are marked and saved as they were", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view } = workbench;
    const withStay = firstModelText
      .replace("exponential(12)", "exponential(stay)")
      .replace("  R0:", "  stay: 12\n  R0:");
    await rewrite(workbench, withStay);
    for (const [from, to, mark] of [
      ["1 - admitted", "0.5", "to"],
      ["initialInfected: 20", "initialInfected: -20", "-20"],
      ["gamma(4, 3)", "table(stays.csv)", "stays.csv"],
      ["stay: 12", "stay: 0", "0"],
    ]) {
      await rewrite(workbench, withStay.replace(from, to));
      expect(await underlined(workbench)).toEqual([mark]);
      expect(await view.locator("[data-outdated] .figures").count()).toBe(1);
    }
    const { name, text } = await notesOf(workbench);
    expect([name, /stay = (\d+)/.exec(text)![1]]).toEqual(["hospital-flows.svg", "12"]);
    await workbench.press("Show");
    await workbench.page.keyboard.type("9");
    await workbench.settled();
    expect([await underlined(workbench), await view.locator("[data-outdated]").count()]).toEqual([[], 0]);
  });

  test("an undeclared compartment and parameter are added at one press each", async (context) => {
    const text = firstModelText.replace("to: R\n", "to: D\n").replace("exponential(12)", "exponential(stay)");
    const workbench = await openWorkbench(context, linkTo("model", { text }));
    await workbench.press("Add D as a compartment");
    await workbench.press("Add stay as a parameter");
    await workbench.page.keyboard.type("9");
    await workbench.settled();
    expect(await verdict(workbench)).toBe("No faults found.");
    expect(String(await workbench.download("Save"))).toBe(
      text.replace("  R: 0\n", "  R: 0\n  D: 0\n").replace("Period\n\n", "Period\n  stay: 9 # give its value\n\n"),
    );
  });

  test("large and divided models are drawn within the card, in their own words and time", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view } = workbench;
    const boxes = () => view.locator(".diagram text[font-weight]").allTextContents();
    for (const name of ["host-vector", "sir-two-strain", "seir-hospital"]) {
      await load(workbench, name);
      expect(await view.locator(".diagram").evaluate((part) => part.scrollWidth - part.clientWidth), name).toBe(0);
    }
    expect(await view.locator(".figures").textContent()).toMatch(/Peak: hospital beds.*day \d/);
    const groups =
      "groups:\n  dimensions:\n    patch: { names: [North, South], sizes: [6e5, 4e5] }\n    age: { names: [young, old], sizes: [3, 1] }\n";
    await rewrite(workbench, `start: 300\n${firstModelText.replace("unit: day", "unit: week")}${groups}`);
    await workbench.press("Set “Until” to 500");
    expect(await boxes()).toEqual(["S", "E", "I", "H", "R"]);
    expect(await view.locator(".rest").textContent()).toMatch(/4 groups, by patch and age.*People per week/);
  });

  test("“Fit it to data” chooses the model in one step, and the choice outlasts opening the data", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view, page } = workbench;
    await workbench.press("Fit it to data");
    expect(await view.locator(".intro").textContent()).toContain("Your model is chosen");
    await page.goBack();
    await view.getByRole("heading", { name: "Write a model" }).waitFor();
    await page.goForward();
    await workbench.press("Use the simulated example");
    expect(await view.getByLabel("Your own, from the Model view").isChecked()).toBe(true);
    const rows = Array.from({ length: 20 }, (_, day) => `2021-03-${10 + day},${5 + day}\n`);
    await workbench.drop("cases.csv", `date,cases\n${rows.join("")}`);
    expect((await workbench.commands()).join()).toMatch(/cases\.csv .*--model model\.yaml/);
  });
});
