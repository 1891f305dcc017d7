import { describe, expect, test } from "vitest";
import { seriousViolations } from "./axe.ts";
import { linkTo, openWorkbench, PATIENCE, type Workbench } from "./session.ts";
import { isInSight } from "./sight.ts";

const commandsOf = async (workbench: Workbench) => (await workbench.commands()).join("\n");

describe("Typing", () => {
  test("a number counts once it is whole, however it is written", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    await workbench.press("Use the simulated example");
    const box = workbench.box("Population");
    await box.selectText();
    for (const key of "60,360,000") {
      await box.press(key);
      expect(await commandsOf(workbench)).toContain("--population 500000");
    }
    await box.press("Tab");
    await workbench.type("Infectious period", "4,5");
    expect(await commandsOf(workbench)).toMatch(/--population 60360000 .*infectiousPeriod=4\.5/);
    expect([await box.inputValue(), await box.getAttribute("aria-invalid")]).toEqual(["60,360,000", "false"]);
    expect(await workbench.box("Infectious period").inputValue()).toBe("4.5");
  });

  test("text that is refused or ambiguous is never run on, and the page says so", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view, page } = workbench;
    await workbench.press("Use the simulated example");
    for (const text of ["60,360,", "-5", "many"]) {
      await workbench.box("Population").fill(text);
      await workbench.box("Population").blur();
      await workbench.press("Run the analysis");
      expect(await view.locator(".report").count()).toBe(0);
      expect(await workbench.box("Population").evaluate((box) => box === document.activeElement)).toBe(true);
      expect(await view.locator(".held").textContent()).toBe(
        `“Population” holds “${text}”, which is not used. Anything shown is for its last value, 500,000.`,
      );
    }
    expect(await isInSight(view.locator(".held"))).toBe(true);
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await workbench.type("Infectious period", "4,500");
    expect(await workbench.box("Population").inputValue()).toBe("500,000");
    expect(await commandsOf(workbench)).toContain("infectiousPeriod=5");
    expect(await view.locator(".problem").textContent()).toBe("Which do you mean? 4.5 4500");
    await workbench.press("4.5");
    expect(await commandsOf(workbench)).toContain("infectiousPeriod=4.5");
    expect(await view.locator(".held").count()).toBe(0);
  });

  test("no box of any view takes text that is no number, or a number below nought", async (context) => {
    const workbench = await openWorkbench(context, linkTo("data", { example: true }));
    const { view } = workbench;
    for (const name of ["Data", "Explore", "Model", "Network"]) {
      await workbench.show(name);
      const before = await commandsOf(workbench);
      const taken = await view.evaluate(async (frame) => {
        const boxes = [...frame.querySelectorAll<HTMLInputElement>(".number-field input[type=text]")];
        const labels = [];
        for (const box of boxes)
          for (const text of ["4,5,", "-5"]) {
            box.value = text;
            box.dispatchEvent(new Event("input"));
            box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
            await new Promise((resume) => setTimeout(resume));
            if (box.ariaInvalid !== "true") labels.push(`${box.labels![0].textContent}: ${text}`);
          }
        return boxes.length > 0 ? labels : ["no boxes"];
      });
      expect(taken, name).toEqual([]);
      await workbench.settled();
      expect(await commandsOf(workbench)).toBe(before);
    }
  });

  test("a reload keeps the last keys in the editor, and a box's text without using it", async (context) => {
    const workbench = await openWorkbench(context, "#model");
    const { view, page } = workbench;
    await view.getByRole("textbox", { name: "Model file" }).click();
    await page.keyboard.press("Control+Home");
    await page.keyboard.type("# the last words\n");
    await page.reload();
    await workbench.settled();
    expect(await view.locator(".cm-line").first().textContent()).toBe("# the last words");
    await workbench.box("Until").fill("36");
    await page.reload();
    await workbench.settled();
    expect(await workbench.box("Until").inputValue()).toBe("36");
    expect(await commandsOf(workbench)).toContain("--until 200");
    await workbench.box("Until").press("End");
    await page.keyboard.type("5\n");
    await expect.poll(() => commandsOf(workbench), PATIENCE).toContain("--until 365");
    expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
  });

  test("unsaved typing that Back takes from the editor is offered again", async (context) => {
    const workbench = await openWorkbench(context);
    const { view, page } = workbench;
    await workbench.show("Model");
    await view.getByRole("textbox", { name: "Model file" }).click();
    await page.keyboard.press("Control+Home");
    await page.keyboard.insertText("# my work\n");
    await page.goBack();
    await workbench.show("Model");
    await workbench.press("Bring mine back");
    expect(await view.locator(".cm-line").first().textContent()).toBe("# my work");
  });

  test("a message leads to the field that it names, and sets the value that it advises", async (context) => {
    const workbench = await openWorkbench(context, "#data");
    const { view } = workbench;
    await workbench.drop("dates.csv", "date,count\n01/02/2021,7\n03/02/2021,20\n04/05/2021,50\n");
    const message = view.getByRole("alert");
    expect(await message.textContent()).not.toContain("--");
    await message
      .getByRole("button", { name: /^“Date order”/ })
      .first()
      .click();
    expect(await view.getByLabel("Date order").evaluate((list) => list === document.activeElement)).toBe(true);
    await workbench.press("Set “Date order” to day first");
    expect(await commandsOf(workbench)).toContain("--date-order dmy");
  });
});
