// One tab of Chromium, shared by every test in it: a new tab costs seconds.
import { readFileSync } from "node:fs";
import { chromium, type Locator, type Page } from "playwright-core";
import { expect, onTestFinished, type TestContext } from "vitest";
import type { Simulation } from "../../../src/index.ts";
import { firstSettings, type Settings } from "../../../web/link/settings.ts";
import { writeLink } from "../../../web/link/link.ts";
import { needProgram } from "../../support/needs.ts";
import { runLine } from "./shell.ts";
import { root, servedUrl, stopServing } from "./served.ts";

export { root };
export const PATIENCE = { timeout: 60_000, interval: 50 };

function watch(page: Page, url: string) {
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    const own =
      request
        .url()
        .replace(/^blob:/, "")
        .startsWith(url) && request.method() === "GET";
    if (!own) faults.push(`requested ${request.url()}`);
  });
  return faults;
}

async function start(executablePath: string) {
  const url = await servedUrl();
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  return { url, browser, page, faults: watch(page, url) };
}

let session: ReturnType<typeof start> | undefined;

export async function endSession() {
  await stopServing();
  await (await session)?.browser.close();
}

/** A link to a view, with some of its settings changed. */
export function linkTo<Name extends Settings["view"]>(view: Name, changes: Partial<Settings[Name]> = {}) {
  return writeLink({ ...firstSettings, view, [view]: { ...firstSettings[view], ...changes } });
}

/** What a user does and sees in the view that is showing. */
class Workbench {
  readonly page: Page;
  readonly view: Locator;

  constructor(page: Page) {
    this.page = page;
    this.view = page.locator("main > div:not([hidden])");
  }

  /** Waits until no worker has been busy for a few frames. */
  async settled() {
    await this.page.evaluate(async () => {
      for (let calm = 0; calm < 4;) {
        await new Promise((resume) => setTimeout(resume, 20));
        calm = document.querySelector('main > div:not([hidden]) [aria-busy="false"]') ? calm + 1 : 0;
      }
    });
  }

  async show(name: string) {
    await this.page.getByRole("link", { name }).click();
    await this.settled();
  }

  async press(name: string | RegExp) {
    await this.view.getByRole("button", { name, exact: true }).click();
    await this.settled();
  }

  box(name: string) {
    return this.view.getByRole("textbox", { name: new RegExp(`^${name}\\b`) });
  }

  async type(name: string, text: string | number) {
    await this.box(name).fill(String(text));
    await this.box(name).press("Enter");
    await this.settled();
  }

  async choose(name: string, value: string) {
    await this.view.getByLabel(name, { exact: true }).selectOption(value);
    await this.settled();
  }

  async openFiles(files: Parameters<Locator["setInputFiles"]>[0]) {
    await this.view.locator("input[type=file]").first().setInputFiles(files);
    await this.settled();
  }

  async drop(name: string, content: string | number[]) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, content]) => {
        const carried = new DataTransfer();
        carried.items.add(new File([typeof content === "string" ? content : new Uint8Array(content)], name));
        return carried;
      },
      [name, content] as const,
    );
    await this.view.locator("h1").dispatchEvent("drop", { dataTransfer });
    await this.settled();
  }

  async download(name: string, within = this.view) {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      within.getByRole("button", { name, exact: true }).first().click(),
    ]);
    return readFileSync(await download.path());
  }

  /** The values of one series in a chart's CSV. */
  async values(series: string, within = this.view) {
    const rows = String(await this.download("CSV", within)).split("\n");
    return rows.filter((row) => row.startsWith(`${series},`)).map((row) => Number(row.split(",")[2]));
  }

  commands() {
    return this.view.locator("[data-command]").allTextContents();
  }

  /** Runs each command that the view shows, through a shell, as a user who copied it would. */
  async runCommands(cwd = root, extra = "") {
    return (await this.commands()).map((line) => runLine(line, cwd, line.startsWith("epikin read") ? "" : extra));
  }
}

export type { Workbench };

let visits = 0;

/** Loads the page afresh. The test fails if it throws, logs an error, or asks for anything but the server's files. */
export async function openWorkbench(context: TestContext, link = "", reducedMotion: "reduce" | null = "reduce") {
  const program = needProgram(context, "chromium");
  const { page, url, faults } = await (session ??= start(program));
  await page.setViewportSize({ width: 1280, height: 900 });
  await page.emulateMedia({ colorScheme: "light", reducedMotion });
  onTestFinished(() => expect(faults.splice(0)).toEqual([]));
  await page.goto(`${url}?${++visits}${link}`);
  const workbench = new Workbench(page);
  await workbench.settled();
  return workbench;
}

export function expectSame(shown: number[], computed: number[], margin: number) {
  expect(shown.length).toBe(computed.length);
  expect(shown.length).toBeGreaterThan(0);
  expect(Math.max(...shown.map((value, index) => Math.abs(value - computed[index])))).toBeLessThanOrEqual(margin);
}

/** A tenth of the solver's tolerance, in people. One bit of a value can change which steps the solver takes. */
export const marginOf = ({ solver, summary }: Simulation) => (solver.tolerance * summary.population) / 10;
