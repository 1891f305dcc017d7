// Draws docs/report.png: the top of the report.html that "npm start" writes, in two columns. Needs Chromium on PATH.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [WIDTH, HEIGHT] = [800, 730];
const browser = await chromium.launch({
  executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
});
const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
await page.goto(pathToFileURL("report.html").href);
const { y: fitTop } = await page.getByRole("heading", { name: "The best fit" }).boundingBox();
const height = Math.floor(fitTop) - 20;
const column = async (y) => {
  const picture = await page.screenshot({ fullPage: true, clip: { x: 0, y, width: WIDTH, height } });
  return `<img src="data:image/png;base64,${picture.toString("base64")}">`;
};
const columns = [await column(0), await column(height)];
await page.setViewportSize({ width: 2 * WIDTH, height });
await page.setContent(`<body style="margin: 0; display: flex">${columns.join("")}</body>`);
await page.screenshot({ path: "docs/report.png" });
await browser.close();
