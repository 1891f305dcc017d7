import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { shownValues } from "./data.ts";
import { linkTo, openWorkbench, type Workbench } from "./session.ts";
import { isInSight } from "./sight.ts";

const WAVE = [3, 5, 9, 16, 27, 44, 66, 88, 101, 97, 80, 58, 39, 25, 15, 9, 6, 3, 2, 1];
const rowsOf = (counts: number[]) =>
  ["date,cases", ...counts.map((count, day) => `2021-03-${String(day + 1).padStart(2, "0")},${count}`)].join("\n");
const counts = async (workbench: Workbench) => Object.values(await shownValues(workbench)).map(Number);

async function paste(workbench: Workbench, text: string) {
  await workbench.page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
  await workbench.settled();
}

describe("Case files", () => {
  test("a refused file is seen from the foot of a report, which is marked and not run again", async (context) => {
    const workbench = await openWorkbench(context, linkTo("data", { file: "wave.csv", analysis: { models: ["sir"] } }));
    const { view, page } = workbench;
    const run = view.getByRole("button", { name: "Run the analysis" });
    await workbench.drop("wave.csv", rowsOf(WAVE));
    await workbench.press("Run the analysis");
    await page.setViewportSize({ width: 390, height: 760 });
    await view.locator(".commands").scrollIntoViewIfNeeded();
    await workbench.drop("letter.csv", "Dear colleague,\nno data today.\n");
    expect(await view.getByRole("alert").textContent()).toContain("letter.csv was not opened");
    expect(await isInSight(view.getByRole("alert"))).toBe(true);
    expect([await view.locator("[data-outdated] .report").count(), await run.isEnabled()]).toEqual([1, false]);
    expect(await seriousViolations(page)).toEqual([]);
    await workbench.press("Go on with the data as they were");
    expect([await view.locator("[data-outdated]").count(), await run.isEnabled()]).toEqual([0, true]);

    await workbench.drop("wave.csv", rowsOf([...WAVE, 1]).replace("2021-03-09", "2021-03-99"));
    expect(await view.getByRole("alert").textContent()).toContain("2021-03-99");
    expect(await isInSight(view.getByRole("alert"))).toBe(true);
    expect(await view.locator(".report:not([data-outdated] *)").count()).toBe(0);
    expect(await run.isEnabled()).toBe(false);
  });

  test("a refusal of a setting is seen from its field on a phone", async (context) => {
    const workbench = await openWorkbench(context, linkTo("data", { example: true }));
    await workbench.page.setViewportSize({ width: 390, height: 600 });
    await workbench.type("To", "soon");
    await workbench.box("To").evaluate((box) => box.scrollIntoView());
    expect(await workbench.view.getByRole("alert").textContent()).toContain("soon");
    await workbench.type("To", "later");
    expect(await isInSight(workbench.view.getByRole("alert"))).toBe(true);
  });

  test("a file that is saved again says so, and opens afresh with its settings", async (context) => {
    const file = join(scratchFolder(), "cases.csv");
    const save = (values: number[]) => {
      writeFileSync(file, rowsOf(values));
      utimesSync(file, 1e9 + values.length * 60, 1e9 + values.length * 60);
    };
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    const notices = [
      () => workbench.type("From", "2021-03-02"),
      () => page.evaluate("dispatchEvent(new Event('focus'))"),
    ];
    save(WAVE.slice(0, 15));
    await workbench.openFiles(file);
    for (const [round, notice] of notices.entries()) {
      save(WAVE.slice(0, 17 + round));
      await notice();
      expect(await view.getByRole("alert").textContent()).toContain("cases.csv has been changed");
      expect(await view.locator("[data-chart]:not([data-outdated] *)").count()).toBe(0);
      await view.getByLabel("Open it again").setInputFiles(file);
      await workbench.settled();
      expect(await counts(workbench)).toEqual(WAVE.slice(1, 17 + round));
      expect(await view.locator("[role=alert], [data-outdated]").count()).toBe(0);
    }
  });

  test("each paste is kept with its settings, can be edited, and outlasts a reload", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await paste(workbench, rowsOf(WAVE));
    await workbench.type("From", "2021-03-03");
    await paste(workbench, rowsOf(WAVE.toReversed()));
    expect(await view.locator("h1").textContent()).toBe("pasted-2.csv");
    await page.reload();
    await workbench.settled();
    expect(await counts(workbench)).toEqual(WAVE.toReversed());
    await workbench.press("pasted.csv");
    expect(await counts(workbench)).toEqual(WAVE.slice(2));

    await view.getByText("Edit the pasted rows").click();
    await workbench.box("Pasted rows").fill("no rows at all");
    await workbench.press("Read these rows");
    expect(await view.getByRole("alert").textContent()).toContain("These rows were not taken");
    expect(await workbench.box("Pasted rows").inputValue()).toBe("no rows at all");
    await workbench.box("Pasted rows").fill(rowsOf(WAVE.with(5, 45)));
    expect(await view.locator(".held").textContent()).toContain("not read yet");
    await workbench.press("Read these rows");
    expect(await counts(workbench)).toEqual(WAVE.with(5, 45).slice(2));
    expect(await view.locator(".held, [role=alert]").count()).toBe(0);
    await view.getByText("Edit the pasted rows").click();
    expect(String(await workbench.download("Save as pasted.csv"))).toBe(rowsOf(WAVE.with(5, 45)));
  });
});
