import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../support/command.ts";
import { seriousViolations } from "./axe.ts";
import { notesOf } from "./saved-charts.ts";
import { expectSame, linkTo, openWorkbench, PATIENCE, type Workbench } from "./session.ts";

const SMALL = { nodes: 500, runs: 4 };
const ringOf = (size: number) =>
  Array.from({ length: size }, (_, node) => [1, 7].map((jump) => `n${node} n${(node + jump) % size}\n`).join("")).join(
    "",
  );
/** 98 hours of contacts among 30 people. */
const CONTACTS = Array.from(
  { length: 980 },
  (_, row) => `${360 * row} p${row % 30} p${(row + 1 + (row % 7)) % 30}\n`,
).join("");

const heading = ({ view }: Workbench) => view.locator("h1").textContent();
const isMarked = async ({ view }: Workbench) =>
  (await view.locator(":is(.picture, .exponents, .outdated)[data-outdated]").count()) === 3;

/** Wholly within the window, with nothing over its middle. */
const isInSight = (part: Locator) =>
  part.evaluate((element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    const seen = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return top >= 0 && bottom <= innerHeight && element.contains(seen);
  });

function fileOf(name: string, content: string) {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), content);
  return { folder, path: join(folder, name) };
}

const shownGamma = async ({ view }: Workbench) =>
  parseFloat((await view.locator(".exponents dd").first().textContent())!);

/** The infected nodes of the picture at a step, counted from its CSV. */
async function infectedAt(workbench: Workbench, step: number) {
  await workbench.view.getByRole("slider", { name: "Step shown" }).fill(String(step));
  return String(await workbench.download("CSV")).match(/,infected$/gm)?.length ?? 0;
}

describe("Network", () => {
  test("long edges raise the exponent towards 1, as the commands find", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", { nodes: 3000, runs: 4 }));
    const local = await shownGamma(workbench);
    await workbench.type("Long edges", 300);
    const [result, sweep] = await workbench.runCommands(undefined, "--threads 1");
    expect(await shownGamma(workbench)).toBe(Number(result.exponents.gamma.mean.toPrecision(3)));
    expect(local).toBeLessThan(0.75);
    expect(await shownGamma(workbench)).toBeGreaterThan(0.9);
    const gammas = sweep.points.map(({ exponents }: typeof result) => exponents.gamma.mean);
    const climb = await workbench.values("γ", workbench.view.locator(".exponents"));
    expectSame(climb.slice(0, gammas.length), gammas, 1e-9);
    expect(await infectedAt(workbench, 30)).toBe(result.keptRuns[0].I[30]);
    const edges = await workbench.view.locator(".drawing path[fill=none]").first().getAttribute("d");
    expect(edges!.match(/M/g)).toHaveLength(300);
  });

  test("a grid takes long edges of its own and immune nodes, as the commands find", async (context) => {
    const workbench = await openWorkbench(
      context,
      linkTo("network", { graph: "grid", side: 40, longEdges: 50, runs: 4 }),
    );
    expect((await workbench.commands()).join()).not.toContain("long-edges");
    await workbench.type("Long edges", 30);
    await workbench.type("Share immune", 0.2);
    await workbench.type("Immune nodes", "0, 41");
    const [result, sweep] = await workbench.runCommands(undefined, "--threads 1");
    expect([result.edges, result.mean.R[0], result.settings.immuneNodes]).toEqual([3150, 320, ["0", "41"]]);
    expect(sweep.varied).toEqual(["longEdges"]);
    expect(await shownGamma(workbench)).toBe(Number(result.exponents.gamma.mean.toPrecision(3)));
    expect(await infectedAt(workbench, 20)).toBe(result.keptRuns[0].I[20]);

    const lines = await workbench.view.locator(".picture .drawing path[fill=none]").first().getAttribute("d");
    expect(lines!.match(/M/g)).toHaveLength(30);
  });

  test("a grid plays, and a dropped graph outlasts a damaged one and a bad value", async (context) => {
    const link = linkTo("network", { graph: "grid", side: 40, runs: 4 });
    const workbench = await openWorkbench(context, link, null);
    const { view } = workbench;
    await view.getByText(/^Step ([3-9]|\d\d):/).waitFor();
    const [grid] = await workbench.runCommands(undefined, "--threads 1");
    expect(await infectedAt(workbench, 20)).toBe(grid.keptRuns[0].I[20]);

    const folder = scratchFolder();
    writeFileSync(join(folder, "my ring.txt"), ringOf(200));
    await workbench.drop("my ring.txt", ringOf(200));
    const [result] = await workbench.runCommands(folder, "--threads 1");
    expect([result.nodes, result.edges]).toEqual([200, 400]);
    await workbench.drop("graph.json", '{"nodes": []}');
    expect(await view.getByRole("alert").textContent()).toContain("graph.json was not opened");
    await workbench.press("Return to them");
    expect(await isMarked(workbench)).toBe(false);
    await workbench.type("Immune nodes", "nobody");
    expect(await view.getByRole("alert").textContent()).toContain('“Immune nodes” names "nobody"');
    expect(await isMarked(workbench)).toBe(true);
    const { name, text } = await notesOf(workbench);
    expect(name).toMatch(/^my-ring-step-\d+-the-first-run\.svg$/);
    expect(text).toContain("--graph 'my ring.txt'");
    expect(text).not.toContain("nobody");
    expect(await shownGamma(workbench)).toBe(Number(result.exponents.gamma.mean.toPrecision(3)));
    expect(await infectedAt(workbench, 12)).toBe(result.keptRuns[0].I[12]);
  });

  test("a graph that is too large lends its name to nothing", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", SMALL));
    await workbench.drop("ring.txt", ringOf(200));
    const commands = await workbench.commands();
    await workbench.drop("huge.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n250001 250001 1\n2 1\n");
    expect(await workbench.view.getByRole("alert").textContent()).toMatch(/huge\.mtx was not opened.*250,001 nodes/);
    expect([await heading(workbench), await isMarked(workbench)]).toEqual(["Spread on ring.txt", true]);
    expect(await workbench.commands()).toEqual(commands);
    expect((await notesOf(workbench, workbench.view.locator(".rest"))).name).toBe("ring-nodes-in-each-state.svg");
  });

  test("a link asks for its file and keeps its choices, and Back finds each file again", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", SMALL));
    const { page, view } = workbench;
    const recorded = (changes: object) =>
      expect
        .poll(() => new URL(page.url()).hash, PATIENCE)
        .toBe(linkTo("network", { ...SMALL, graph: "file", ...changes }));
    await workbench.drop("ring.txt", ringOf(200));
    await recorded({ file: "ring.txt" });
    await workbench.show("Model");
    await workbench.show("Network");
    await workbench.drop("other.txt", ringOf(60));
    await recorded({ file: "other.txt" });
    await page.goBack();
    await workbench.settled();
    expect(await heading(workbench)).toBe("Spread on ring.txt");
    expect(await view.locator(".rest").textContent()).toContain("200 nodes");
    const rows = String(await workbench.download("CSV")).split("\n");
    expect(rows.slice(0, 3).map((row) => row.split(",")[0])).toEqual(["node", "n0", "n1"]);

    await workbench.type("Immune nodes", "n5");
    await page.reload();
    await workbench.settled();
    expect(await view.locator(".welcome h2").textContent()).toBe("Open ring.txt");
    expect(await workbench.commands()).toEqual([]);
    await workbench.drop("ring.txt", ringOf(200));
    expect((await workbench.commands())[0]).toMatch(/--graph ring\.txt .*--immune-nodes n5/);
  });

  test("a file that is saved again is said to have changed, and opens afresh", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", { ...SMALL, graph: "file" }));
    const { page, view } = workbench;
    const { path } = fileOf("ring.txt", ringOf(200));
    await workbench.openFiles(path);
    writeFileSync(path, ringOf(90));
    utimesSync(path, new Date(2001, 0), new Date(2001, 0));
    await page.evaluate(() => dispatchEvent(new Event("focus")));
    expect(await view.getByRole("alert").textContent()).toContain("ring.txt has been changed");
    expect(await isMarked(workbench)).toBe(true);
    await view.getByRole("alert").locator("input").setInputFiles(path);
    await workbench.settled();
    expect(await view.locator(".rest").textContent()).toContain("90 nodes");
    expect([await isMarked(workbench), await view.getByRole("alert").count()]).toEqual([false, 0]);
  });

  test("a replay runs the whole record, as the command does, and says so if it is cut short", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", SMALL));
    const steps = () => workbench.view.getByRole("slider", { name: "Step shown" }).getAttribute("max");
    const { folder } = fileOf("ward.txt", `time source target\n${CONTACTS}`);
    await workbench.drop("ward.txt", `time source target\n${CONTACTS}`);
    await workbench.type("Replay", 3600);
    const [result] = await workbench.runCommands(folder, "--threads 1");
    expect([await steps(), result.settings.steps]).toEqual(["98", 98]);
    expect(await infectedAt(workbench, 80)).toBe(result.keptRuns[0].I[80]);
    await workbench.type("Steps", 49);
    expect(await steps()).toBe("49");
    await workbench.press("Set “Steps” to 98");
    expect(await steps()).toBe("98");
  });

  test("advice on reading a file and on the runs comes with its control", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", { ...SMALL, transmission: 0.02 }));
    const { view } = workbench;
    const rows = Array.from(
      { length: 60 },
      (_, row) => `${(7 * row) % 20} ${(3 * row) % 19} ${(((3 * row) % 19) + 1 + (row % 17)) % 20}\n`,
    );
    const { folder } = fileOf("three.txt", rows.join(""));
    await workbench.drop("three.txt", rows.join(""));
    await workbench.press("Set “Column roles” to source,target,weight");
    await workbench.press("Turn on “Use the edge weights”");
    await view.getByText("How the file is read").click();
    await workbench.choose("Header row", "false");
    expect((await workbench.commands())[0]).toMatch(/--column-roles source,target,weight --no-header --weighted/);
    const [result] = await workbench.runCommands(folder, "--threads 1");
    expect(await infectedAt(workbench, 3)).toBe(result.keptRuns[0].I[3]);

    await view.getByText(/^First cases:/).click();
    await workbench.type("Share infected", "1%");
    expect(await view.locator(".rest .cautions").textContent()).not.toContain("--");
    await workbench.press("Turn on “At least one case in every run”");
    await workbench.press("Set “Kind of graph” to Random");
    const [random] = await workbench.runCommands(folder, "--threads 1");
    expect(random.settings).toMatchObject({ graph: "erdos-renyi", nodes: result.nodes, atLeastOneCase: true });
    expect(random.settings.degree).toBeCloseTo(result.degree.mean, 1);
  });

  test("every number box refuses what cannot be run", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", SMALL));
    const { view } = workbench;
    await view.getByText(/^First cases:/).click();
    for (const kind of ["Mixture", "Grid", "Random"]) {
      await view.getByText(kind, { exact: true }).first().click();
      await workbench.settled();
      const commands = await workbench.commands();
      const boxes = view.locator(kind === "Mixture" ? ".number-field" : ".group:first-child .number-field");
      for (const box of await boxes.getByRole("textbox").all())
        for (const text of ["-1", "1e17"]) {
          await box.fill(text);
          await box.press("Enter");
          expect(await box.getAttribute("aria-invalid"), `${kind} ${text}`).toBe("true");
          await box.press("Escape");
        }
      expect(await workbench.commands()).toEqual(commands);
    }
  });

  test("on a phone the picture stays beside each control, and a refusal is on screen", async (context) => {
    const workbench = await openWorkbench(context, linkTo("network", SMALL));
    const { page, view } = workbench;
    for (const size of [
      { width: 740, height: 360 },
      { width: 390, height: 700 },
    ]) {
      await page.setViewportSize(size);
      for (const name of ["Long edges", "Transmission", "Share immune"]) {
        const slider = view.getByRole("slider", { name });
        await slider.evaluate((element) => scrollBy(0, element.getBoundingClientRect().top - 0.55 * innerHeight));
        for (const part of [slider, view.locator(".picture .drawing"), view.locator(".gist")])
          await expect.poll(() => isInSight(part), { ...PATIENCE, message: `${name} at ${size.width}` }).toBe(true);
      }
    }
    await workbench.type("Immune nodes", "9999");
    await expect.poll(() => isInSight(view.getByRole("alert")), PATIENCE).toBe(true);
    expect(await seriousViolations(page)).toEqual([]);
  });
});
