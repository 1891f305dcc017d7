// For the workbench's suite: the time from opening a real file, or choosing its region, to the situation on screen.
import { checkAnswer, cli, data, measureProcess, median } from "./measure.js";

const ROUNDS = 3;
const FILES = [
  { work: "File to situation: Baltimore 1918, 92 days", file: "classic/flu_baltimore_1918_daily.csv", atMost: 1.5 },
  {
    work: "The same: a line list of 630 cases, with its nowcast",
    file: "late-reports/germany_hus_2011_line_list.csv",
    atMost: 1.5,
  },
  {
    work: "The same: one region of WHO's file, once chosen",
    file: "agency/WHO-COVID-19-global-data.csv",
    region: "Austria",
    atMost: 1.5,
  },
  { work: "The same: Italy, 1,781 days", file: "agency/dpc-covid19-ita-andamento-nazionale.csv", atMost: 6 },
  {
    work: "The same: Spain's 19 regions, ranked",
    file: "agency/isciii_serie_historica_acumulados.csv",
    flags: ["--region", "all"],
    atMost: 5,
  },
];

/** Runs in the page: seconds from the next change of a control until the verdict is in the document and laid out. */
function startClock() {
  globalThis.answered = new Promise((resolve) =>
    addEventListener(
      "change",
      () => {
        const start = performance.now();
        new MutationObserver((_, observer) => {
          if (!document.querySelector(".situation .lead")?.getBoundingClientRect()) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
        }).observe(document.body, { childList: true, subtree: true });
      },
      { capture: true, once: true },
    ),
  );
}

async function secondsToAnswer(page, url, { file, region }) {
  await page.goto("about:blank");
  await page.goto(`${url}#data`);
  const chooser = page.getByLabel("Choose a file");
  await chooser.waitFor({ state: "attached" });
  // Nobody finds a file in less.
  await page.waitForTimeout(1000);
  if (region) {
    await chooser.setInputFiles(data(file));
    await page.getByLabel("Region", { exact: true }).waitFor();
  }
  await page.evaluate(startClock);
  if (region) await page.getByLabel("Region", { exact: true }).selectOption(region);
  else await chooser.setInputFiles(data(file));
  return page.evaluate(() => globalThis.answered);
}

export async function* firstAnswers(page, url) {
  for (const { work, atMost, ...source } of FILES) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await secondsToAnswer(page, url, source));
    const { file, region, flags = region ? ["--region", region] : [] } = source;
    const command = measureProcess(cli, "situation", data(file), ...flags);
    const verdict = await page.locator(".situation .lead").textContent();
    checkAnswer(`whether the command says "${verdict}"`, Number(command.output.includes(verdict)), 1, 0);
    yield { work, value: median(times), unit: "s", atMost, note: `the command ${command.seconds.toFixed(2)}` };
  }
}
