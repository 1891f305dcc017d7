import { readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { describe, expect, test } from "vitest";
import { linkTo, openWorkbench, type Workbench } from "./session.ts";

/** The name and the bytes of what a figure saves. */
export async function saved({ page, view }: Workbench, format: string, figure: Locator = view) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    figure.getByRole("button", { name: format, exact: true }).first().click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** What is written beneath a saved picture. All of it must lie within the picture, as the browser sets it. */
export async function notesOf(workbench: Workbench, figure?: Locator) {
  const { name, bytes } = await saved(workbench, "SVG", figure);
  const { text, outside } = await workbench.page.evaluate((svg) => {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    const frame = document.body.appendChild(picture).getBoundingClientRect();
    const lines = [...picture.querySelectorAll(":scope > g > text")];
    const boxes = lines.map((line) => line.getBoundingClientRect());
    picture.remove();
    return {
      text: lines.map(({ textContent }) => textContent).join(" "),
      outside: boxes.filter(({ right, bottom }) => right > frame.right || bottom > frame.bottom).length,
    };
  }, String(bytes));
  expect(outside).toBe(0);
  return { name, text };
}

describe("Saved charts", () => {
  test("a comparison is named for its models, and holds their values and commands", async (context) => {
    const workbench = await openWorkbench(context, linkTo("explore", { set: { R0: 3.25 } }));
    const { name, text } = await notesOf(workbench);
    expect(name).toMatch(/^sir-sir-delay-.*\.svg$/);
    expect(text).toMatch(/sir-delay: .*R0 = 3\.25.*population = 1,000,000/);
    for (const command of await workbench.commands()) expect(text).toContain(command);
    const [svg, png, csv] = [
      await saved(workbench, "SVG"),
      await saved(workbench, "PNG"),
      await saved(workbench, "CSV"),
    ];
    expect([png.name, csv.name]).toEqual([name.replace(/svg$/, "png"), name.replace(/svg$/, "csv")]);
    expect(png.bytes.readUInt32BE(20)).toBe(2 * Number(/height="(\d+)"/.exec(String(svg.bytes))![1]));
    const rows = String(csv.bytes).trimEnd().split("\n");
    expect(new Set(rows.map((row) => row.split(",").length)).size).toBe(1);
  });

  test("a series names its file and region", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const rows = Array.from({ length: 20 }, (_, day) => `2021-03-${10 + day},Vale,${5 + day}\n`);
    await workbench.drop("Ward 7.csv", `date,region,cases\n${rows.join("")}`);
    const { name, text } = await notesOf(workbench, workbench.view.locator(".series"));
    expect(name).toMatch(/^ward-7-.*vale/);
    expect(text).toMatch(/File: Ward 7\.csv Region: Vale .*epikin read 'Ward 7\.csv'/);
  });

  test("every chart of a fit has an origin, and an outdated one keeps the settings that made it", async (context) => {
    const data = { file: "outbreak.csv", example: true, reading: { population: 500_000, to: "2025-02-05" } };
    const analysis = { models: ["sir"], method: "likelihood" as const, generationTime: 5 };
    const workbench = await openWorkbench(context, linkTo("data", { ...data, analysis }));
    const { view } = workbench;
    await workbench.press("Fit the models");
    await workbench.type("Population", 400_000);
    const outdated = view.locator("[data-outdated] .report figure").first();
    expect((await notesOf(workbench, outdated)).text).toMatch(/epikin fit .*--population 500000 .*--model sir/);
    const figures = await view.locator("figure:visible").all();
    expect(figures.length).toBeGreaterThan(2);
    for (const figure of figures) {
      const { name, text } = await notesOf(workbench, figure);
      expect(`${name} ${text}`).toMatch(/^outbreak-.* File: outbreak\.csv .*epikin \w+ outbreak\.csv/);
    }
  });

  test("a PNG that the browser cannot make gives a message", async (context) => {
    const workbench = await openWorkbench(context);
    await workbench.page.evaluate(() => {
      OffscreenCanvas.prototype.convertToBlob = () => Promise.reject(new DOMException("", "EncodingError"));
    });
    await workbench.view.getByRole("button", { name: "PNG" }).first().click();
    expect(await workbench.view.getByRole("alert").textContent()).toContain("Save it as SVG instead");
  });
});
