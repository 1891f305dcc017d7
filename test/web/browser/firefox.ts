import { createHash } from "node:crypto";
import { Resvg } from "@resvg/resvg-js";
import type { ElementHandle } from "puppeteer-core";
import { afterAll, describe, expect, test } from "vitest";
import { firstModelText } from "../../../web/model/first-model.ts";
import { endFirefox, openInFirefox, type Tab } from "./firefox-session.ts";
import { expectSameReport, touchyFile, touchySettings } from "./same-report.ts";
import { linkTo, PATIENCE } from "./session.ts";

/** The shares of a PNG's pixels that are white paper, dark ink and colour, by a decoder that is not the browser's. */
function sharesOf(png: Buffer) {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const size = `width="${width}" height="${height}"`;
  const image = `<image ${size} href="data:image/png;base64,${png.toString("base64")}"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${image}</svg>`;
  const { pixels } = new Resvg(svg, { font: { loadSystemFonts: false } }).render();
  const shares = { width, paper: 0, ink: 0, colour: 0 };
  for (let at = 0; at < pixels.length; at += 4) {
    const [low, high] = [Math.min, Math.max].map((pick) => pick(pixels[at], pixels[at + 1], pixels[at + 2]));
    const kind = high - low > 80 ? "colour" : low > 240 ? "paper" : high < 130 ? "ink" : undefined;
    if (kind && pixels[at + 3] === 255) shares[kind] += 1 / (width * height);
  }
  return shares;
}

async function expectWorking(tab: Tab) {
  await tab.find("[data-chart] .drawing svg");
  expect(await tab.texts("h1")).toHaveLength(1);
  expect(await tab.texts("[role=alert]")).toEqual([]);
  expect((await tab.texts("[data-command]"))[0]).toMatch(/^epikin /);
  const { width, paper, ink, colour } = sharesOf(await tab.download("PNG"));
  expect(width).toBeGreaterThan(600);
  expect(paper).toBeGreaterThan(0.4);
  expect(ink).toBeGreaterThan(0.001);
  expect(colour).toBeGreaterThan(0.001);
  expect(await tab.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
}

describe("Firefox", () => {
  afterAll(endFirefox);

  test.for(["explore", "model", "network"])(
    "%s draws its charts, and saves one as a picture",
    async (view, context) => {
      await expectWorking(await openInFirefox(context, `#${view}`));
    },
  );

  test("a chosen case file gives the command's report, to the last digit", async (context) => {
    const { folder, path } = touchyFile();
    const tab = await openInFirefox(context, linkTo("data", touchySettings));
    await ((await tab.find("input[type=file]")) as ElementHandle<HTMLInputElement>).uploadFile(path);
    await tab.press("Run the analysis");
    await tab.find(".report [data-chart]");
    await expectWorking(tab);
    const shown = JSON.parse(String(await tab.download("JSON", ".report")));
    expectSameReport(shown, await tab.texts("[data-command]"), folder);
  });

  test("a long link opens whole, and is still whole once the page has rewritten it", async (context) => {
    // Hashes, so that the link cannot be compressed.
    const comments = Array.from({ length: 400 }, (_, line) => createHash("sha256").update(`${line}`).digest("hex"));
    const text = `${firstModelText}${comments.map((comment) => `# ${comment} γ\n`).join("")}`;
    const link = linkTo("model", { text });
    expect(link.length).toBeGreaterThan(16_000);
    const tab = await openInFirefox(context, link);
    const visit = async (view: string) => {
      await tab.page.click(`nav a[href="#${view}"]`);
      await expect.poll(() => tab.page.evaluate(() => location.hash), PATIENCE).toMatch(`#${view}/`);
      await tab.settled();
    };
    await visit("explore");
    await tab.page.reload();
    await tab.settled();
    await visit("model");
    expect(String(await tab.download("Save"))).toBe(text);
  });
});
