import { expect, test } from "vitest";
import { svgToPng } from "../../src/node/png.ts";
import { chartToSvg } from "../../src/report/svg/chart-svg.ts";
import { charts } from "../report/gallery.ts";

test("a PNG is twice the chart's width, and its text is drawn", async () => {
  const draw = async (title: string) =>
    Buffer.from(await svgToPng(chartToSvg({ ...charts[2], title }, { width: 400 })));
  const [one, other] = [await draw("One"), await draw("Two")];
  expect(one.toString("latin1", 1, 4)).toBe("PNG");
  expect(one.readUInt32BE(16)).toBe(800);
  expect(one.equals(other)).toBe(false);
});
