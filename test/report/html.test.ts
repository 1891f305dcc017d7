import axe from "axe-core";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { pageToHtml } from "../../src/report/html.ts";
import type { Block } from "../../src/report/page.ts";
import { needProgram } from "../support/needs.ts";
import { charts, page } from "./gallery.ts";

test("users' text stays text in every kind of block", () => {
  const text = `"><img src=x>`;
  const blocks: Block[] = [
    ...(["heading", "paragraph", "code"] as const).map((type) => ({ type, text })),
    ...(["list", "cautions"] as const).map((type) => ({ type, items: [text] })),
    { type: "facts", items: [[text, `1 (${text})`]] },
    { type: "table", table: { columns: [text], rows: [[text]], caption: text } },
    { type: "charts", charts: [{ title: text, caption: text, x: { label: text }, y: { label: text }, marks: [] }] },
  ];
  const html = pageToHtml({ title: text, subtitle: text, blocks: [{ type: "details", summary: text, blocks }] });
  expect(html).not.toContain("<img");
  expect(html).toContain("&quot;&gt;&lt;img src=x&gt;");
});

test("a table of more than 2,000 rows is cut, and says so", () => {
  const htmlOf = (length: number) =>
    pageToHtml({ title: "T", blocks: [{ type: "table", table: { columns: ["n"], rows: Array(length).fill([1]) } }] });
  expect(htmlOf(2000)).not.toContain("The first");
  expect(htmlOf(2001)).toContain("The first 2,000 of 2,001 rows.");
});

test("in a browser the page asks for nothing, fits a phone, is accessible in both schemes, and unfolds in print", async (context) => {
  const executablePath = needProgram(context, "chromium");
  const browser = await chromium.launch({ executablePath, args: ["--no-sandbox", "--disable-background-networking"] });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage({ viewport: { width: 375, height: 700 } });
  const requests: string[] = [];
  tab.on("request", (request) => requests.push(request.url()));
  await tab.setContent(pageToHtml(page));

  expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  const pictures = await tab.locator("svg:visible").evaluateAll((all) =>
    all.map((svg) => {
      const box = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll("text")].map((text) => text.getBoundingClientRect());
      const cut = texts.filter(({ left, right }) => left < box.left - 1 || right > box.right + 1).length;
      return { cut, readable: (12 * box.width) / Number(svg.getAttribute("width")) > 10 };
    }),
  );
  expect(pictures).toEqual(charts.map(() => ({ cut: 0, readable: true })));

  await tab.evaluate(axe.source);
  const inks = [];
  for (const colorScheme of ["light", "dark"] as const) {
    await tab.emulateMedia({ colorScheme });
    const { violations } = await tab.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    expect(violations.map(({ id }) => id)).toEqual([]);
    inks.push(
      await tab
        .locator("svg text")
        .first()
        .evaluate((text) => getComputedStyle(text).fill),
    );
  }
  expect(inks[0]).not.toBe(inks[1]);

  const codeShows = () => tab.locator("pre").evaluate((code) => code.checkVisibility());
  expect(await codeShows()).toBe(false);
  await tab.emulateMedia({ media: "print" });
  expect(await codeShows()).toBe(true);
  expect(requests).toEqual([]);
});
