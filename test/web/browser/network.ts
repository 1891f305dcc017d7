import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../support/command.ts";
import { expectSame, linkTo, openWorkbench, type Workbench } from "./session.ts";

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
    await workbench.view.getByLabel("Allow runs with no first case").check();
    await workbench.settled();
    expect((await workbench.commands())[0]).toContain("--initial-fraction 0.001");
  });

  test("a grid plays, and a dropped graph outlasts a damaged one and a bad value", async (context) => {
    const link = linkTo("network", { graph: "grid", side: 40, runs: 4 });
    const workbench = await openWorkbench(context, link, null);
    const { view } = workbench;
    await view.getByText(/^Step ([3-9]|\d\d):/).waitFor();
    const [grid] = await workbench.runCommands(undefined, "--threads 1");
    expect(await infectedAt(workbench, 20)).toBe(grid.keptRuns[0].I[20]);

    const folder = scratchFolder();
    const ring = Array.from({ length: 200 }, (_, node) => [1, 7].map((jump) => `n${node} n${(node + jump) % 200}\n`));
    writeFileSync(join(folder, "my ring.txt"), ring.flat().join(""));
    await workbench.drop("my ring.txt", ring.flat().join(""));
    const [result] = await workbench.runCommands(folder, "--threads 1");
    expect([result.nodes, result.edges]).toEqual([200, 400]);
    await workbench.drop("graph.json", '{"nodes": []}');
    expect(await view.getByRole("alert").textContent()).toContain("graph.json was not opened");
    await workbench.type("Transmission", 3);
    expect(await view.getByRole("alert").last().textContent()).toContain("transmission");
    expect(await shownGamma(workbench)).toBe(Number(result.exponents.gamma.mean.toPrecision(3)));
    expect(await infectedAt(workbench, 12)).toBe(result.keptRuns[0].I[12]);
  });
});
