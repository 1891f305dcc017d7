import { describe, expect, test } from "vitest";
import frozen from "../../frozen/link-1.json" with { type: "json" };
import { seriousViolations } from "./axe.ts";
import { outcomesOf } from "./explore-page.ts";
import { openWorkbench } from "./session.ts";

describe("Access", () => {
  test("axe-core finds nothing serious in any view, light and wide or dark and 375 px, and nothing overflows", async (context) => {
    const workbench = await openWorkbench(context, frozen.full.link);
    const { page } = workbench;
    for (const [width, colorScheme] of [
      [1280, "light"],
      [375, "dark"],
    ] as const) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      for (const name of ["Explore", "Data", "Model", "Network"]) {
        await workbench.show(name);
        expect(await page.locator("html").getAttribute("data-theme")).toBe(colorScheme);
        expect(await seriousViolations(page), `${name}, ${colorScheme}`).toEqual([]);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
      }
    }
    await workbench.show("Data");
    await workbench.press("Close");
    expect(await seriousViolations(page)).toEqual([]);
    await page.evaluate(() => document.querySelector("main")!.append(document.createElement("input")));
    expect(await seriousViolations(page, ["label"]), "an unlabelled field is caught").toHaveLength(1);
  });

  test("the keyboard alone reads a chart, moves the intervention and a slider, and leaves the editor", async (context) => {
    const workbench = await openWorkbench(context);
    const { page, view } = workbench;
    const tabTo = async (role: "group" | "button" | "slider" | "link" | "textbox", name: string, key = "Tab") => {
      const target = await page.getByRole(role, { name }).first().elementHandle();
      for (let presses = 0; !(await target!.evaluate((element) => element === document.activeElement)); presses++) {
        expect(presses, `${name} can be reached`).toBeLessThan(40);
        await page.keyboard.press(key);
      }
    };
    await tabTo("group", "arrow keys");
    await page.keyboard.press("Home");
    expect(await view.locator(".readout").textContent()).toBe("Day 0sir 10sir-delay 10");
    await tabTo("button", "Add an intervention");
    await page.keyboard.press("Enter");
    await tabTo("slider", "Move the intervention", "Shift+Tab");
    await page.keyboard.press("ArrowRight");
    await tabTo("slider", "R0");
    await page.keyboard.press("ArrowRight");
    await workbench.settled();
    expect(await workbench.box("Start").inputValue()).toBe("31");
    expect((await outcomesOf(workbench))[0][0]).toBe(2.6);
    await tabTo("link", "Model", "Shift+Tab");
    await page.keyboard.press("Enter");
    await tabTo("textbox", "Model file");
    await tabTo("button", "Table");
  });
});
