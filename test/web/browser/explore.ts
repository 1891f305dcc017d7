import { describe, expect, test } from "vitest";
import { expectSame, linkTo, marginOf, openWorkbench, type Workbench } from "./session.ts";

/** R0, peak, time of peak and final size, for each model. */
export async function outcomesOf({ view }: Workbench) {
  const rows = await view.locator(".outcome").all();
  const texts = await Promise.all(rows.map((row) => row.locator("dd b").allTextContents()));
  return texts.map((figures) => figures.map((text) => Number(text.replaceAll(",", ""))));
}

async function dragBy({ page, view }: Workbench, name: string, across: number, down: number) {
  const { x, y, width, height } = (await view.getByRole("slider", { name, exact: true }).boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 4 });
  await page.mouse.up();
}

describe("Explore", () => {
  test("opens on SIR with its closed-form peak, beside a fixed period that about doubles it", async (context) => {
    const workbench = await openWorkbench(context);
    const [sir, delay] = await outcomesOf(workbench);
    expect([sir[0], delay[0]]).toEqual([2.5, 2.5]);
    expect(sir[1]).toBeCloseTo(1e6 * (1 - (1 + Math.log(2.5 * 0.99999)) / 2.5), -0.5);
    expect(delay[1] / sir[1]).toBeCloseTo(1.94, 1);

    const svg = String(await workbench.download("SVG"));
    expect(svg).toMatch(/^<svg xmlns=.*sir-delay/s);
    const png = await workbench.download("PNG");
    expect(png.toString("latin1", 1, 4)).toBe("PNG");
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)![1]));
    expect(png.length).toBeGreaterThan(20_000);

    const chart = workbench.view.locator("[data-chart]");
    const infected = await workbench.values("sir");
    await chart.hover();
    const [, day, shown] = /^Day (\d+)sir ([\d,]+)/.exec((await chart.locator(".readout").textContent())!)!;
    expect(Number(shown.replaceAll(",", ""))).toBe(Math.round(infected[Number(day)]));
    await workbench.press("Table");
    expect(await chart.locator("tbody tr").count()).toBe(2 * infected.length);
  });

  test("sliders, typed values and a dragged intervention give the commands' numbers", async (context) => {
    const workbench = await openWorkbench(context);
    const { view } = workbench;
    await view.getByRole("slider", { name: "R0" }).fill("3.2");
    await workbench.type("Infectious period", 7);
    for (const model of ["spir", "sir-fractional-infectivity"]) {
      await workbench.choose("Model to add", model);
      await workbench.press("Add model");
    }
    await workbench.choose("Apply to", "1");
    await workbench.type("R0", 2);
    await workbench.press("Add an intervention");

    const bar = (await view.getByRole("slider", { name: "Move the intervention", exact: true }).boundingBox())!;
    const pixelsADay = (bar.width + 24) / 60;
    await dragBy(workbench, "Move the intervention", -10 * pixelsADay, 0);
    await dragBy(workbench, "Move the intervention's end", 15 * pixelsADay, 0);
    await dragBy(workbench, "Move the capacity line", 0, 30);
    await workbench.settled();
    expect([await workbench.box("Start").inputValue(), await workbench.box("Length").inputValue()]).toEqual([
      "20",
      "75",
    ]);
    expect(Number(await workbench.box("Capacity").inputValue())).toBeLessThan(150_000);

    const runs = await workbench.runCommands();
    expect(runs.map(({ parameters }) => parameters.R0)).toEqual([3.2, 2, undefined, 3.2]);
    expect(runs[0].parameters.transmission_change1).toBeCloseTo((0.55 * 3.2) / 7, 9);
    expect(runs[2].parameters).toHaveProperty("presymptomaticTransmission_change2_time", 95);
    const outcomes = await outcomesOf(workbench);
    for (const [index, run] of runs.entries()) {
      expectSame(await workbench.values(run.model), run.states.I, marginOf(run));
      expectSame(
        [outcomes[index][1], outcomes[index][3]],
        [run.summary.peak, run.summary.finalSize],
        marginOf(run) + 0.5,
      );
    }
    await view.getByLabel("New", { exact: true }).check();
    await workbench.settled();
    expectSame(await workbench.values("sir"), runs[0].flows.infection, marginOf(runs[0]));
  });

  test("a value that one model refuses is named, and can be put right", async (context) => {
    const curves = [
      { model: "sir", set: {} },
      { model: "sir-erlang", set: {} },
    ];
    const workbench = await openWorkbench(context, linkTo("explore", { curves, set: { stages: 2.5 } }));
    expect(await workbench.view.getByRole("alert").textContent()).toContain("stages");
    await workbench.type("Stages", 1);
    const [sir, erlang] = await outcomesOf(workbench);
    expect(erlang[1]).toBeCloseTo(sir[1], -1);
    await workbench.type("R0", "2,5");
    expect(await workbench.box("R0").getAttribute("aria-invalid")).toBe("true");
    expect((await outcomesOf(workbench))[0]).toEqual(sir);

    await workbench.view.getByText("Derived parameters").click();
    await workbench.type("Transmission", 0.5);
    expect((await outcomesOf(workbench))[0][0]).toBe(4.2);
    expect(await workbench.box("R0").count(), "a slider that no longer acts").toBe(0);
  });
});
