// One tab of a stock Firefox, which Playwright cannot drive.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ElementHandle, Page } from "puppeteer-core";
import { expect, onTestFinished, type TestContext } from "vitest";
import { needProgram } from "../../support/needs.ts";
import { servedUrl } from "./served.ts";
import { PATIENCE } from "./session.ts";

const VIEW = "main > div:not([hidden])";

async function start(executablePath: string) {
  const [url, { launch }] = [await servedUrl(), await import("puppeteer-core")];
  const downloads = mkdtempSync(join(tmpdir(), "epikin-"));
  const browser = await launch({
    browser: "firefox",
    executablePath,
    timeout: PATIENCE.timeout,
    defaultViewport: { width: 1280, height: 900 },
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
      "ui.prefersReducedMotion": 1,
    },
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  return { url, browser, page, faults, downloads };
}

let session: ReturnType<typeof start> | undefined;

export async function endFirefox() {
  if (!session) return;
  const { browser, downloads } = await session;
  await browser.close();
  rmSync(downloads, { recursive: true, force: true });
}

/** What a user does and sees in the view that is showing. */
class Tab {
  readonly page: Page;
  readonly downloads: string;

  constructor(page: Page, downloads: string) {
    this.page = page;
    this.downloads = downloads;
  }

  /** Waits until no worker has been busy for a few frames. */
  async settled() {
    await this.page.evaluate(async (view) => {
      for (let calm = 0; calm < 4;) {
        await new Promise((resume) => setTimeout(resume, 20));
        calm = document.querySelector(`${view} [aria-busy="false"]`) ? calm + 1 : 0;
      }
    }, VIEW);
  }

  texts(selector: string) {
    return this.page.$$eval(`${VIEW} ${selector}`, (all) => all.map(({ textContent }) => textContent ?? ""));
  }

  async find(selector: string) {
    return (await this.page.waitForSelector(`${VIEW} ${selector}`))!;
  }

  async press(name: string, within = "") {
    const button = await this.page.waitForFunction(
      (selector, name) =>
        [...document.querySelectorAll(selector)].find(({ textContent }) => textContent?.trim() === name),
      { polling: PATIENCE.interval },
      `${VIEW} ${within} button:enabled`,
      name,
    );
    await (button as ElementHandle).evaluate((own) => own.scrollIntoView({ block: "center", behavior: "instant" }));
    await (button as ElementHandle).click();
    await this.settled();
  }

  /** Firefox makes an empty file at once, and writes to a .part beside it. */
  async download(name: string, within = "") {
    const before = readdirSync(this.downloads);
    await this.press(name, within);
    const finished = () => {
      const added = readdirSync(this.downloads).filter((file) => !before.includes(file));
      const path = added.length === 1 && !added[0].endsWith(".part") && join(this.downloads, added[0]);
      return path && statSync(path).size > 0 ? path : undefined;
    };
    await expect.poll(finished, PATIENCE).toBeDefined();
    return readFileSync(finished()!);
  }
}

export type { Tab };

let visits = 0;

/** Loads the page afresh. The test fails if it throws or logs an error. */
export async function openInFirefox(context: TestContext, link = "") {
  const program = needProgram(context, "firefox-esr");
  const { url, page, faults, downloads } = await (session ??= start(program));
  onTestFinished(() => expect(faults.splice(0)).toEqual([]));
  await page.goto(`${url}?${++visits}${link}`);
  const tab = new Tab(page, downloads);
  await tab.settled();
  return tab;
}
