import { describe, expect, test } from "vitest";
import frozen from "../../frozen/link-1.json" with { type: "json" };
import { outcomesOf } from "./explore-page.ts";
import { linkTo, openWorkbench, PATIENCE } from "./session.ts";

describe("Links", () => {
  test("reload and Back keep the settings, and a damaged link changes none", async (context) => {
    const workbench = await openWorkbench(context);
    const { page } = workbench;
    const R0 = async () => {
      await workbench.settled();
      return (await outcomesOf(workbench))[0][0];
    };
    await workbench.type("R0", 4);
    const link = linkTo("explore", { set: { R0: 4 } });
    await expect.poll(() => new URL(page.url()).hash, PATIENCE).toBe(link);
    await page.reload();
    expect(await R0()).toBe(4);
    await page.goBack();
    expect(await R0()).toBe(2.5);
    await page.goForward();
    for (const damaged of [link.slice(0, -5), "#explore/3/x", "#%E0%A4%A/<script>"]) {
      await page.evaluate((hash) => (location.hash = hash), damaged);
      expect(await page.getByRole("alert").textContent()).toMatch(/damaged|newer epikin/);
      expect(await R0()).toBe(4);
      await page.getByRole("button", { name: "Dismiss" }).click();
    }
  });

  test("a link of format 1 opens Data, Model and Network as they were made", async (context) => {
    const workbench = await openWorkbench(context, frozen.full.link);
    for (const name of ["data", "model", "network"] as const) {
      await workbench.show(name);
      // The page that made the link had no situation report.
      const commands = (await workbench.commands()).filter((line) => !line.startsWith("epikin situation "));
      expect(commands).toEqual(frozen.commands[name]);
    }
  });

  test("a well-formed link with impossible values gives messages", async (context) => {
    const curves = [
      { model: "constructor", set: {} },
      { model: "sir", set: { R0: -1 } },
    ];
    const workbench = await openWorkbench(context, linkTo("explore", { curves, capacity: -1e300, log: true }));
    const links = [
      linkTo("explore", { until: -3, measures: [{ kind: "reduce", from: 1e300, duration: -1, amount: 9 }] }),
      linkTo("explore", { measures: [{ kind: "to", from: -1e300, amount: 9, trigger: { watch: ")", above: 1 } }] }),
      linkTo("explore", {
        curves: [{ model: "sir", set: {}, fit: { origin: "2025-01-01", end: -1e300, text: "[", estimates: {} } }],
      }),
      linkTo("network", { nodes: 1e7, runs: 0.5 }),
      linkTo("data", { example: true, reading: { column: "<hr>", from: "soon", where: { toString: "x" } } }),
    ];
    for (const link of [undefined, ...links]) {
      if (link) await workbench.page.evaluate((hash) => (location.hash = hash), link);
      await workbench.settled();
      const messages = await workbench.view.getByRole("alert").allTextContents();
      expect(messages.length).toBeGreaterThan(0);
      expect(messages.join()).not.toContain("fault of its own");
    }
  });
});
