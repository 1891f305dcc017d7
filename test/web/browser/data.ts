import { readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Analysis } from "../../../src/index.ts";
import { scratchFolder } from "../../support/command.ts";
import { needData } from "../../support/needs.ts";
import { input } from "../../support/reading.ts";
import { seriousViolations } from "./axe.ts";
import { outcomesOf, rowsOf } from "./explore-page.ts";
import { expectSame, linkTo, openWorkbench, PATIENCE, root, type Workbench } from "./session.ts";
import { runLine } from "./shell.ts";

export const examples = join(root, "examples");
export const WAVE = [3, 5, 9, 16, 27, 44, 66, 88, 101, 97, 80, 58, 39, 25, 15, 9, 6, 3, 2, 1];
const dayOf = (index: number) => `2021-03-${String(index + 1).padStart(2, "0")}`;

/** Opens the folds whose summaries begin so. */
export async function unfold({ view }: Workbench, ...summaries: string[]) {
  for (const summary of summaries) {
    const fold = view.locator("summary", { hasText: new RegExp(`^${summary}`) }).first();
    if (!(await fold.evaluate((own) => own.parentElement!.hasAttribute("open")))) await fold.click();
  }
}

/** Runs one of the commands that the view shows, through a shell, and gives its JSON. */
export async function runShown(workbench: Workbench, name: string, cwd = examples) {
  const line = (await workbench.commands()).find((each) => each.startsWith(`epikin ${name} `));
  return runLine(line!, cwd, `--out '${join(scratchFolder(), "result.json")}'`);
}

/** The series as it was read. */
export async function shownValues(workbench: Workbench) {
  const rows = String(await workbench.download("CSV", workbench.view.locator(".series")))
    .trim()
    .split("\n")
    .slice(1);
  return Object.fromEntries(rows.map((row) => row.split(",").slice(-2)));
}

describe("Data", () => {
  test("an agency's file gives the command's ranking, Rt and forecast, and a fit goes to Explore", async (context) => {
    const file = needData(context, "agency/WHO-COVID-19-global-data.csv");
    const workbench = await openWorkbench(
      context,
      linkTo("data", { analysis: { models: ["sir"] }, file: "WHO-COVID-19-global-data.csv" }),
    );
    const { view, page } = workbench;
    await workbench.openFiles(file);
    expect(await view.getByRole("alert").textContent()).toContain("Choose one with “Region”");
    await workbench.choose("Region", "Austria");
    await workbench.type("From", "2020-03-01");
    await workbench.type("To", "2020-04-30");
    await workbench.type("Population", "8.9e6");
    await workbench.type("Infectious period", 6);
    await view.getByText("Models to rank").click();
    await view.getByLabel("sir-delay", { exact: true }).check();
    await workbench.press("Run the analysis");

    const series = await runShown(workbench, "read", dirname(file));
    const computed = await runShown(workbench, "analyze", dirname(file));
    expect(Object.values(await shownValues(workbench)).map(Number)).toEqual(series.values);
    const shown: Analysis = JSON.parse(String(await workbench.download("JSON")));
    const numbers = [
      ({ fits }: Analysis) => fits.map(({ aic }) => aic!),
      ({ fits }: Analysis) => fits.flatMap(({ parameters: { R0 } }) => [R0.estimate, R0.lower!, R0.upper!]),
      ({ rt }: Analysis) => rt!.windows.map(({ mean }) => mean ?? 0),
      ({ forecast }: Analysis) => forecast!.forecasts.flatMap(({ quantiles }) => quantiles),
    ];
    for (const of of numbers) expectSame(of(shown), of(computed), 1e-4 * Math.max(...of(computed)));
    expect(shown.findings).toEqual(computed.findings);
    const { fits, assumptions } = computed as Analysis;
    const [second, best] = [fits[1], fits.find(({ drift }) => !drift)!];
    const verdicts = view.locator("table", { hasText: "Verdict" }).first().locator("tbody td:last-child");
    expect((await verdicts.allTextContents()).map((text) => text.toLowerCase().replace(" ", "-"))).toEqual(
      Object.values(assumptions).map(({ verdict }) => verdict),
    );
    expect(await view.locator('[data-chart^="The data and the account"], [data-chart*="Rt"]').count()).toBe(2);
    await view.getByText("The ranking, beside models without drift").click();
    await view.getByText("Rt over sliding windows").click();
    await workbench.settled();
    const ranking = view.locator("table", { hasText: "ΔAIC" }).first();
    await ranking.waitFor();
    expect(await ranking.locator("tbody tr").nth(1).locator("td").allTextContents()).toEqual(
      expect.arrayContaining([second.model, second.deltaAic!.toFixed(1)]),
    );
    const doubts = view.locator(".report section").filter({ has: page.locator("h2", { hasText: /Summary|assumed/ }) });
    // The last finding is the forecast, which the situation gives.
    expect(await doubts.locator("li").count()).toBe(computed.findings.length - 1 + computed.warnings.length);
    expect(await view.locator('.report [data-chart^="Reproduction number"]').count()).toBe(1);
    expect(String(await workbench.download("Download the report"))).toContain("<h1>Analysis of Austria</h1>");
    expect(await seriousViolations(page)).toEqual([]);

    await workbench.type("To", "2020-04-29");
    expect(await view.getByText("The settings have changed since this report").count()).toBe(1);
    await workbench.choose("Fit to send", best.model);
    await workbench.press("Send to Explore");
    const [[R0]] = await outcomesOf(workbench);
    expect(R0).toBe(Number(best.parameters.R0.estimate.toPrecision(3)));
    const drawn = (await rowsOf(workbench)).flatMap(({ y }) => y ?? []);
    expect(Math.max(...drawn) / best.outcomes!.peak!.estimate).toBeCloseTo(1, 2);
  });

  test("a workbook and a JHU folder are read as by the command", async (context) => {
    const [workbook, folder] = ["agency/rki_Fallzahlen_Kum_Tab.xlsx", "jhu/2020-04-04"].map((name) =>
      needData(context, name),
    );
    const workbench = await openWorkbench(context, "#data");
    await workbench.openFiles(workbook);
    expect(await shownValues(workbench)).toHaveProperty("2020-02-26", "5");
    await workbench.choose("Sheet", "Fälle-Todesfälle-gesamt");
    await workbench.choose("Column", "Anzahl COVID-19-Fälle");
    expect(await shownValues(workbench)).toHaveProperty("2020-04-02", "6156");
    await workbench.openFiles(readdirSync(folder).map((name) => join(folder, name)));
    await workbench.choose("Region", "Korea, South");
    expect(await shownValues(workbench)).toHaveProperty("2020-03-03", "851");
    expect(await runShown(workbench, "read", folder)).toMatchObject({ region: "Korea, South" });
  });

  test("an analysis shows its progress, and cancelling ends its workers", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await workbench.press("Use the simulated example");
    const idle = page.workers().length;
    await view.getByRole("button", { name: "Run the analysis" }).click();
    await view.getByText(/Fitting models: \d+%/).waitFor();
    expect(page.workers().length).toBeGreaterThan(idle);
    await workbench.press("Cancel");
    await expect.poll(() => page.workers().length, PATIENCE).toBe(idle);
    expect(await view.locator(".report").count()).toBe(0);
    expect(await view.getByRole("button", { name: "Run the analysis" }).isEnabled()).toBe(true);
  });

  test("pasted rows are corrected in place, outlast a damaged file, and stay out of the link", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await workbench.box("Or paste").fill("date\tcount\n01/02/2021\t70001\n03/02/2021\t70020\n04/05/2021\t70050\n");
    await workbench.press("Read these rows");
    expect(await view.getByLabel("Date order").getAttribute("aria-invalid")).toBe("true");
    await workbench.choose("Date order", "dmy");
    await workbench.choose("Kind of count", "prevalence");
    expect(await shownValues(workbench)).toMatchObject({ "2021-02-03": "70020" });
    await workbench.choose("Kind of count", "cumulative");
    const corrected = await shownValues(workbench);
    expect(corrected).toMatchObject({ "2021-02-03": "19", "2021-05-04": "30" });

    for (const content of [
      "",
      [0x1f, 0x8b, 8, 0, 1, 2, 3],
      [...Array(400).keys()].map((byte) => byte % 9),
      "Dear colleague,\nno data today.\n",
    ]) {
      await workbench.drop("damaged.csv", content);
      expect(await view.getByRole("alert").textContent()).toContain("damaged.csv was not opened");
    }
    await workbench.drop("pasted.csv", "date,count\n2021-03-01,5\n2021-03-02,x7\n2021-03-03,5\n");
    expect(await view.getByRole("alert").textContent()).toContain("Line 3");
    await workbench.press("Return to pasted.csv");
    expect(await shownValues(workbench)).toEqual(corrected);

    const stored = () => Buffer.from(page.url().split(".").at(-1)!, "base64url").toString();
    await expect.poll(stored, PATIENCE).toContain("cumulative");
    expect(stored()).not.toMatch(/700|2021/);
    await page.goto(page.url().replace("?", "?elsewhere"));
    await workbench.settled();
    expect(await view.textContent()).toContain("These settings are for pasted.csv");
    await workbench.drop("other.csv", "date,count\n01/02/2021,5\n02/02/2021,9\n");
    expect(await shownValues(workbench)).toMatchObject({ "2021-02-02": "4" });
    expect(await view.getByRole("alert").textContent()).toContain("made for pasted.csv");
  });

  test("blank weekends are asked about before an analysis, and dated copies are read as of a day", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    await workbench.drop("weekdays.csv", String(input("monday-holds-weekend.csv")));
    expect(await view.getByLabel("Blanks").getAttribute("aria-invalid")).toBe("true");
    expect(await view.getByRole("alert").textContent()).toContain("Give “Blanks” later");
    await workbench.choose("Blanks", "zero");
    expect(await shownValues(workbench)).toMatchObject({ "2024-01-06": "0", "2024-01-08": "300" });

    await workbench.drop("triangle.csv", String(input("reporting-triangle.csv")));
    expect(await shownValues(workbench)).toMatchObject({ "2024-01-03": "33" });
    await workbench.type("As known on", "2024-01-04");
    expect(Object.values(await shownValues(workbench))).toEqual(["12", "19", "26", "23"]);
  });

  test("a region named like an HTML tag stays text in the page, its downloads and its command", async (context) => {
    const region = "<img src=x onerror=alert('$HOME')>";
    const rows = [region, "<b>Plain</b>"].flatMap((name) => WAVE.map((count, day) => `${dayOf(day)},${name},${count}`));
    const text = ["date,region,cases", ...rows].join("\n");
    const folder = scratchFolder();
    writeFileSync(join(folder, "<i>.csv"), text);
    const workbench = await openWorkbench(context, linkTo("data", { file: "<i>.csv", analysis: { models: ["sir"] } }));
    const { view } = workbench;
    await workbench.drop("<i>.csv", text);
    await workbench.choose("Region", region);
    await workbench.press("Run the analysis");
    await view.locator("[data-chart]").first().hover();
    expect(await view.locator("h1").textContent()).toBe("<i>.csv");
    expect(await view.locator(".report h2").first().textContent()).toBe(`Analysis of ${region}`);
    expect(await view.locator("img, i").count()).toBe(0);
    for (const name of ["SVG", "Download the situation as HTML", "Download the report"]) {
      const saved = String(await workbench.download(name, name === "SVG" ? view.locator(".series") : view));
      expect(saved).toContain("&lt;img src=x");
      expect(saved).not.toContain("<img");
    }
    expect(await runShown(workbench, "read", folder)).toMatchObject({ region, values: WAVE });
  });
});
