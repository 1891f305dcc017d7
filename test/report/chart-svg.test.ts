import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { toDayNumber } from "../../src/data/time-axis.ts";
import { chartToTable } from "../../src/report/chart-table.ts";
import type { Axis, Chart, Mark } from "../../src/report/chart.ts";
import { chartsToSvg, chartToSvg } from "../../src/report/svg/chart-svg.ts";
import { layoutChart } from "../../src/report/svg/layout.ts";
import { dateTicks, linearTicks, logTicks, type Tick } from "../../src/report/svg/ticks.ts";
import { charts } from "./gallery.ts";

const chartOf = (marks: Mark[], y: Partial<Axis> = {}): Chart => ({
  title: "T",
  x: { label: "x" },
  y: { label: "y", ...y },
  marks,
});
const labels = (ticks: Tick[]) => ticks.map(({ lines }) => lines.join(" "));

/** Throws unless the text is well-formed XML. */
function parse(svg: string) {
  const found = { tags: [] as { name: string; attributes: Record<string, string> }[], texts: [] as string[] };
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => found.tags.push(tag));
  parser.on("text", (text) => found.texts.push(text));
  parser.write(svg).close();
  return found;
}

function linePath(chart: Chart) {
  return parse(chartToSvg(chart)).tags.find(({ attributes }) => attributes["stroke-width"] === "2")!.attributes.d;
}

test("a point is drawn where the layout says, and the layout reads its value back", () => {
  const chart = chartOf([{ type: "points", x: [0, 5, 10], y: [1, 10, 100] }], { scale: "log" });
  const { x, y } = layoutChart(chart);
  const dots = parse(chartToSvg(chart)).tags.filter(({ name }) => name === "circle");
  const heights = dots.map(({ attributes }) => Number(attributes.cy));
  expect(heights[0] - heights[1]).toBeCloseTo(heights[1] - heights[2], 0);
  expect(heights[0]).toBeGreaterThan(heights[1]);
  expect(x.fromPixel(Number(dots[1].attributes.cx))).toBeCloseTo(5, 2);
  expect(y.fromPixel(heights[1])).toBeCloseTo(10, 1);
});

test("a missing value breaks a line, and so does a zero on a log axis", () => {
  const line: Mark = { type: "line", x: [1, 2, 3, 4, 5, 6, 7], y: [1, 2, null, 4, 0, 6, 7] };
  expect(linePath(chartOf([line])).match(/M/g)).toHaveLength(2);
  expect(linePath(chartOf([line], { scale: "log" })).match(/M/g)).toHaveLength(3);
});

test("a line of 200,000 points is thinned, and keeps its one spike", () => {
  const x = Float64Array.from({ length: 200_000 }, (_, index) => index);
  const chart = chartOf([{ type: "line", x, y: x.map((index) => (index === 123_457 ? 9 : Math.sin(index))) }]);
  const heights = [...linePath(chart).matchAll(/,([\d.]+)/g)].map((match) => Number(match[1]));
  expect(heights.length).toBeLessThan(4 * 720);
  expect(layoutChart(chart).y.fromPixel(Math.min(...heights))).toBeCloseTo(9, 1);
});

test("ticks are round numbers, powers of ten, Mondays, months and years", () => {
  expect(labels(linearTicks(0, 0.31, 3))).toEqual(["0", "0.1", "0.2", "0.3"]);
  expect(labels(linearTicks(0, 1.6e6, 3))).toEqual(["0", "0.5M", "1M", "1.5M"]);
  expect(labels(logTicks(0.5, 2e5, 5))).toEqual(["1", "10", "100", "1000", "10k", "100k"]);
  const between = (from: string, to: string) => labels(dateTicks(toDayNumber(from), toDayNumber(to), 4));
  expect(between("2020-12-20", "2021-01-12")).toEqual(["21 Dec 2020", "28 Dec", "4 Jan 2021", "11 Jan"]);
  expect(between("2020-01-15", "2020-05-15")).toEqual(["Feb 2020", "Mar", "Apr", "May"]);
  expect(between("1905-06-01", "1941-01-01")).toEqual(["1910", "1920", "1930", "1940"]);
});

test("a name keeps one colour, no two of 21 names look alike, and the legend wraps inside the chart", () => {
  const lines = Array.from({ length: 21 }, (_, k): Mark => ({
    type: "line",
    name: `Group ${k}`,
    x: [0, 1],
    y: [0, k],
  }));
  const band: Mark = { type: "band", name: "Group 3", x: [0, 1], lower: [0, 0], upper: [1, 1] };
  const { pens, legend, plot } = layoutChart(chartOf([...lines, band]), { width: 320 });
  expect(new Set(pens.slice(0, 21).map(([{ color, dash }]) => color + dash)).size).toBe(21);
  expect(pens[21][0].color).toBe(pens[3][0].color);
  expect(Math.max(...legend.entries.map(({ x }) => x))).toBeLessThan(320 - 70);
  expect(plot.top).toBeGreaterThan(legend.top + 7 * 19);
});

test("a point's label does not cover another point", () => {
  const x = [0, 5, 5.3, 10];
  const svg = chartToSvg(chartOf([{ type: "points", x, y: [0, 5, 5, 10], labels: [null, "a long name", null, null] }]));
  const alone = chartToSvg(
    chartOf([{ type: "points", x, y: [0, 5, 9, 10], labels: [null, "a long name", null, null] }]),
  );
  const leftOf = (text: string) => Number(/<text x="([\d.]+)"[^>]*>a long name/.exec(text)?.[1]);
  expect(leftOf(svg)).toBeLessThan(leftOf(alone) - 50);
});

test("text stays text", () => {
  const name = `</text><script>"&'`;
  const { tags, texts } = parse(
    chartToSvg({ ...chartOf([{ type: "rule", y: 1, label: name }]), title: `${name}\x00` }),
  );
  expect(tags.map((tag) => tag.name)).not.toContain("script");
  expect(texts).toContain(name);
});

test("several charts make one picture, with no id used twice", () => {
  const { tags, texts } = parse(chartsToSvg(charts));
  const ids = tags.flatMap(({ attributes }) => attributes.id ?? []);
  expect(new Set(ids).size).toBe(ids.length);
  expect(texts).toEqual(expect.arrayContaining(charts.map(({ title }) => title)));
});

test("any numbers on any scales give well-formed SVG with only finite coordinates", () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }));
  const values = fc.array(fc.option(number), { maxLength: 5 });
  const type = fc.constantFrom("line", "band", "points", "bars", "intervals");
  const mark = fc.oneof(
    fc.record({ type, x: values, y: values, lower: values, upper: values }),
    fc.record({ type: fc.constant("rule"), y: number, label: fc.constant("guide") }),
    fc.record({ type: fc.constant("span"), from: number, to: number, label: fc.constant("span") }),
  );
  const scale = fc.constantFrom("linear", "log", "date", "category");
  const axis = fc.record(
    { label: fc.string({ unit: "binary" }), scale, min: number, max: number },
    { requiredKeys: ["label"] },
  );
  const chart = fc.record({ title: fc.constant("T"), x: axis, y: axis, marks: fc.array(mark, { maxLength: 3 }) });
  const property = fc.property(chart, (drawn) => {
    const written = parse(chartToSvg(drawn as Chart)).tags.flatMap(({ attributes }) => Object.values(attributes));
    expect(written.join(" ")).not.toMatch(/NaN|Infinity|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("a chart's table holds its numbers, with dates as dates", () => {
  const marks: Mark[] = [
    { type: "line", name: "fit", x: [18_262], y: [2] },
    { type: "band", name: "95%", x: ["2020-01-02"], lower: [1], upper: [Infinity] },
  ];
  expect(chartToTable({ ...chartOf(marks), x: { label: "date", scale: "date" } })).toMatchObject({
    columns: ["series", "date", "y", "lower", "upper"],
    rows: [
      ["fit", "2020-01-01", 2, null, null],
      ["95%", "2020-01-02", null, 1, null],
    ],
  });
});
