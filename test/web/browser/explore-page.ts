// Reading Explore, and running the commands that it shows.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../support/command.ts";
import type { Workbench } from "./session.ts";
import { runLine } from "./shell.ts";

/** R0, peak, time of peak and final size, for each model. */
export async function outcomesOf({ view }: Workbench) {
  const rows = await view.locator(".outcome").all();
  const texts = await Promise.all(rows.map((row) => row.locator("dd b").allTextContents()));
  return texts.map((figures) => figures.map((text) => Number(text.replaceAll(",", ""))));
}

export const cardsOf = ({ view }: Workbench) => view.locator(".outcome").allInnerTexts();
export const namesOf = ({ view }: Workbench) => view.locator(".outcome h2").allTextContents();
export const leadOf = ({ view }: Workbench) => view.locator(".intro p").innerText();
export const mainChart = ({ view }: Workbench) => view.locator("[data-chart]:has(.toolbar)");

export async function add(workbench: Workbench, what: "Model" | "Measure", choice: string) {
  await workbench.choose(`${what} to add`, choice);
  await workbench.press(what === "Model" ? "Add model" : "Add");
}

export async function dragBy({ page, view }: Workbench, name: string, across: number, down: number) {
  const handle = view.getByRole("slider", { name, exact: true });
  await handle.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await handle.boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 4 });
  await page.mouse.up();
}

/** The rows of a chart's CSV. */
export async function rowsOf(workbench: Workbench, chart = mainChart(workbench)) {
  const [, ...lines] = String(await workbench.download("CSV", chart))
    .trim()
    .split(/\r?\n/);
  return lines.map((line) => {
    const [, quoted, bare, rest] = /^(?:"([^"]*)"|([^,]*)),(.*)$/.exec(line)!;
    const [x, ...numbers] = rest.split(",");
    const [y, lower, upper] = numbers.map((text) => (text === "" ? undefined : Number(text)));
    return { series: quoted ?? bare, x, y, lower, upper };
  });
}

/** Saves the files that Explore offers, and runs beside them each shown command of one kind, through a shell. */
export async function runShown(workbench: Workbench, kind: "simulate" | "scenario", folder = scratchFolder()) {
  const offered = workbench.view.getByRole("group", { name: "Files that the commands read" }).getByRole("button");
  for (const name of await offered.allTextContents()) writeFileSync(join(folder, name), await workbench.download(name));
  const lines = (await workbench.commands()).filter((line) => line.startsWith(`epikin ${kind} `));
  return lines.map((line) => runLine(line, folder));
}
