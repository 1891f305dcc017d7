import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtinModelNames, builtinModelText, parseModel } from "../../src/index.ts";
import { textWidth } from "../../src/report/svg/lettering.ts";
import { firstModelText } from "../../web/model/first-model.ts";
import { drawFlows } from "../../web/model/flow-diagram.ts";
import { tryModel } from "../../web/model/try-model.ts";

/** The boxes and the flows' labels of a diagram, each as left, top, right and bottom. */
function partsOf(svg: string) {
  const boxes = Array.from(svg.matchAll(/<rect x="(.+?)" y="(.+?)" width="(.+?)" height="(.+?)"/g), (found) => {
    const [x, y, width, height] = found.slice(1).map(Number);
    return [x, y, x + width, y + height];
  });
  const texts = svg.matchAll(/<text x="([\d.-]+)"( text-anchor="middle")? y="([\d.-]+)" fill="[^"]+">(.+?)</g);
  const labels = Array.from(texts, ([, x, isCentred, y, text]) => {
    const left = Number(x) - (isCentred ? textWidth(text) / 2 : 0);
    return [left, Number(y) - 9, left + textWidth(text), Number(y) + 2];
  });
  return [...boxes, ...labels];
}

function expectLegible(text: string) {
  const model = parseModel(text);
  for (const direction of ["right", "down"] as const) {
    const { svg, width } = drawFlows(model, direction);
    const parts = partsOf(svg);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(parts).toHaveLength(
      model.compartments.length + model.flows.flatMap(({ after }) => (after ? [1, 2] : 1)).length,
    );
    expect(svg.match(/v-9z/g) ?? []).toHaveLength(
      model.flows.flatMap(({ to }) => (to.length ? to.map(() => 1) : 1)).length,
    );
    const overlap = (a: number[], b: number[]) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    expect(parts.filter((a) => a[0] < -10 || a[2] > width - 10 || parts.some((b) => overlap(a, b)))).toEqual([]);
  }
}

describe("a flow diagram", () => {
  test.each(builtinModelNames())("of %s has all its parts apart, and nearly fits a phone", (name) => {
    expectLegible(builtinModelText(name));
    const { trial } = tryModel({ text: builtinModelText(name), until: 30 });
    expect(Math.min(...trial!.diagrams.map(({ width }) => width))).toBeLessThan(480);
  });

  test("has an arrow for each destination and no overlap, whatever its loops, sources and sinks", () => {
    const names = ["A", "B", "aLongName", "D", "E"];
    const flow = fc
      .record({
        from: fc.option(fc.constantFrom(...names), { nil: undefined }),
        to: fc.subarray(names, { maxLength: 3 }),
      })
      .filter(({ from, to }) => from !== undefined || to.length > 0);
    fc.assert(
      fc.property(fc.array(flow, { maxLength: 9 }), (flows) => {
        const written = flows.map(({ from, to }, index) => {
          const shares = Object.fromEntries(to.map((name) => [name, 1 / to.length]));
          return [`flow${index}`, { from, to: shares, rate: 1 }];
        });
        const compartments = Object.fromEntries(names.map((name) => [name, 1]));
        expectLegible(JSON.stringify({ compartments, flows: Object.fromEntries(written) }));
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});

/** The text after each addition that is offered. */
function additionsTo(text: string) {
  const { additions = [] } = tryModel({ text, until: 10 }).fault!;
  return Object.fromEntries(
    additions.map(({ words, at, insert }) => [words, text.slice(0, at) + insert + text.slice(at)]),
  );
}

describe("an undeclared name", () => {
  test("is added after the last of its kind, and nothing else moves", () => {
    const text = firstModelText
      .replace("  R: 0\n", "  R: 0 # immune\n  # more to come\n")
      .replace("to: R\n", "to: D\n");
    expect(additionsTo(text)).toEqual({ "Add D as a compartment": text.replace("# immune\n", "# immune\n  D: 0\n") });
  });

  test.each([
    ["compartments: { A: 1 }\nflows: { f: { from: A, to: B, rate: A } }", "compartments: { A: 1, B: 0 }\n"],
    ["compartments:\n    A: 1\nflows: { f: { from: A, to: { A: 0.5, B: 0.5 }, rate: A } }", "    A: 1\n    B: 0\n"],
    ["flows: { f: { from: B, rate: 1 } }\ncompartments:\n  A: 1", "  A: 1\n  B: 0"],
    ['{"compartments": {"A": 1}, "flows": {"f": {"from": "B", "rate": 1}}}', '{"A": 1, "B": 0}'],
    ['{"compartments": {"A": "k"}}', '{"parameters": { "k": 1 }, "compartments"'],
    ["# top\ncompartments:\n  A: k\n", "# top\nparameters:\n  k: 1 # give its value\ncompartments:"],
    ["parameters: # none\ncompartments: { A: k }", "parameters: # none\n  k: 1 # give its value\ncomp"],
    ["parameters: {}\ncompartments: { A: k }", "parameters: {k: 1}"],
    [
      "parameters:\n  j:\n    value: 2 # two\n\n# next\ncompartments: { A: k }",
      "# two\n  k: 1 # give its value\n\n# next",
    ],
  ])("is added to %j", (text, expected) => {
    const mended = Object.values(additionsTo(text));
    expect(mended).toEqual([expect.stringContaining(expected)]);
    expect(tryModel({ text: mended[0], until: 10 }).fault).toBeUndefined();
  });

  test("in a rate may be either kind, and is offered though another fault follows", () => {
    const offered = additionsTo(firstModelText.replace("* S * I", "* S * I * care * luck"));
    expect(Object.keys(offered)).toEqual(["Add care as a parameter", "Add care as a compartment"]);
  });

  test.each([
    ["rate:", "rat:"],
    ["gamma(", "gama("],
    ["* S * I", "* S * lg(I)"],
    ["incidence: onset", "incidence: onsets"],
    ["to: E", "to: R0"],
    ["E: 0", "E: S"],
  ])("is not offered where %s became %s", (from, to) => {
    expect(additionsTo(firstModelText.replace(from, to))).toEqual({});
  });
});

describe("a trial", () => {
  test("speaks in the model's unit of time, or in none", () => {
    const labels = (text: string) =>
      tryModel({ text, until: 200 }).trial!.charts.map(({ x, y }) => `${y.label}/${x.label}`);
    expect(labels(firstModelText.replace("unit: day", "unit: week"))).toEqual(["People/Week", "People per week/Week"]);
    expect(labels(firstModelText.replace(", unit: day", ""))).toEqual(["People/Time", "People per unit of time/Time"]);
    expect(labels(builtinModelText("host-vector"))[0]).toBe("Hosts or vectors/Day");
  });

  test("says what its peak is of, and does not call the end of a rise a peak", () => {
    const facts = (until: number) =>
      Object.fromEntries(tryModel({ text: builtinModelText("seir-hospital"), until }).trial!.facts);
    expect(facts(200)).toHaveProperty(["Peak: hospital beds"]);
    expect(facts(20)).toHaveProperty(["Highest so far: hospital beds"]);
  });
});
