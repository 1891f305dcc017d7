import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { builtinModel, simulate } from "../../dist/index.js";
import { firstAnswers } from "../first-answer.js";
import { checkAnswer, cli, median } from "../measure.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const WARM_UP = 10;
const MOVES = 41;

/** Runs in the page: milliseconds from each move of a slider until its new curves are in the document and laid out. */
async function timeMoves(slider, moves) {
  const drawing = document.querySelector("[data-chart] .drawing");
  const times = [];
  for (let move = 0; move < moves; move++) {
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    const drawn = new Promise((resume) =>
      new MutationObserver((_, observer) => resume(observer.disconnect())).observe(drawing, { childList: true }),
    );
    const start = performance.now();
    slider.value = (14 + move) / 10;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await drawn;
    drawing.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  return times;
}

async function redraw(page, url, { added, intervention }) {
  await page.goto("about:blank");
  await page.goto(url);
  if (added) {
    await page.getByLabel("Model to add").selectOption(added);
    await page.getByRole("button", { name: "Add model" }).click();
    await page.locator(".outcome").nth(2).waitFor();
  }
  if (intervention) {
    await page.getByRole("button", { name: "Add an intervention" }).click();
    await page.getByText("--scenario").first().waitFor();
  }
  const slider = page.getByRole("slider", { name: "R0" });
  const times = await slider.evaluate(timeMoves, WARM_UP + MOVES);
  if (!intervention) {
    const { summary } = simulate(builtinModel(added ?? "sir-delay"), {
      parameters: { R0: Number(await slider.inputValue()) },
      until: 180,
    });
    const shown = await page.locator(".outcome").last().locator("dd b").nth(1).textContent();
    checkAnswer("the peak shown", Number(shown.replaceAll(",", "")), summary.peak, 10);
  }
  return times.slice(WARM_UP);
}

async function firstViewKilobytes(page, url) {
  const files = new Set();
  page.on("request", (request) => files.add(request.url().slice(url.length) || "index.html"));
  await page.goto(url);
  await page.locator("[data-chart] .drawing").waitFor();
  if (![...files].some((file) => file.includes("compare-models")))
    throw new Error("the worker's files were not counted");
  return (
    [...files].reduce((bytes, file) => bytes + gzipSync(readFileSync(`${root}/dist/web/${file}`)).length, 0) / 1000
  );
}

export default async function* () {
  execFileSync(process.execPath, ["node_modules/vite/bin/vite.js", "build", "web", "--logLevel", "error"], {
    cwd: root,
  });
  const browser = await chromium.launch({
    executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  });
  const server = spawn(process.execPath, [cli, "ui", "--port", "0", "--no-open", "--json"]);
  try {
    let printed = "";
    while (!printed.includes("}")) printed += (await once(server.stdout, "data"))[0];
    const { url } = JSON.parse(printed);
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    yield {
      work: "First view, its worker included",
      value: await firstViewKilobytes(page, url),
      unit: "kB gzipped",
      atMost: 350,
    };
    const cases = [
      { work: "Slider to redraw: sir and sir-delay", atMost: 16 },
      { work: "The same with an intervention, and both left alone", intervention: true, atMost: 16 },
      { work: "The first two and sir-fractional-recovery", added: "sir-fractional-recovery", atMost: 100 },
      { work: "The first two and sir-fractional-infectivity", added: "sir-fractional-infectivity", atMost: 100 },
      { work: "The first two and sir-caputo", added: "sir-caputo", atMost: 100 },
    ];
    for (const { work, atMost, ...setting } of cases) {
      const times = await redraw(page, url, setting);
      yield { work, value: median(times), unit: "ms", atMost, note: `slowest ${Math.max(...times).toFixed(0)}` };
    }
    yield* firstAnswers(page, url);
  } finally {
    server.kill();
    await browser.close();
  }
}
