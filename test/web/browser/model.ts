import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtinModelText } from "../../../src/index.ts";
import { scratchFolder } from "../../support/command.ts";
import { outcomesOf } from "./explore.ts";
import { expectSame, marginOf, openWorkbench } from "./session.ts";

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
    expect(await view.getByRole("status").textContent()).toMatch(/Line 11, column 47.*"admitted"/);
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
});
