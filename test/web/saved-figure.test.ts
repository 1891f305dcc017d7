import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { chartToSvg } from "../../src/report/svg/chart-svg.ts";
import { fileStem, withOrigin } from "../../web/parts/saved-figure.ts";

const picture = chartToSvg({ title: "T", x: { label: "" }, y: { label: "" }, marks: [] });

/** The lines beneath the picture, as a strict XML parser reads them. */
function notesOf(svg: string) {
  const [parser, path, notes] = [new SaxesParser(), [] as string[], [] as string[]];
  parser.on("opentag", ({ name }) => void path.push(name));
  parser.on("closetag", () => void path.pop());
  parser.on("text", (text) => void (path.join() === "svg,g,text" && notes.push(text)));
  parser.write(svg).close();
  return notes;
}

describe("a saved figure", () => {
  test.each([
    [["Cases 2021.csv.gz", "São Paulo"], "Rt over time", "cases-2021-são-paulo-rt-over-time"],
    [["seir"], "seir: simulated counts", "seir-simulated-counts"],
    [["sir", "sir", false, "sir-delay"], "People infected", "sir-sir-delay-people-infected"],
    [["../a/b?.txt"], "γ <b>", "a-b-γ-b"],
    [["long name ".repeat(30)], "Flows", `${"long-name-".repeat(6)}flows`],
    [[], "…", "epikin"],
  ] as const)("of %j, titled %s, is named %s", (subject, title, name) => {
    expect(fileStem({ subject }, title)).toBe(name);
  });

  test("keeps every letter of its origin as text, however the lines break", () => {
    const text = fc.string({ minLength: 1, maxLength: 400, size: "max" });
    fc.assert(
      fc.property(text, text, (file, command) => {
        const notes = notesOf(withOrigin(picture, "T", { subject: [], facts: { File: file }, commands: [command] }));
        expect(notes.join("").replaceAll(" ", "")).toBe(`File:${file}${command}`.replaceAll(" ", ""));
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test("cuts a command of thousands of nodes visibly, and keeps it whole in its description", () => {
    const command = `epikin network --immune-nodes ${[...Array(5000).keys()].join()}`;
    const svg = withOrigin(picture, "T", { subject: [], facts: {}, commands: [command] });
    expect(notesOf(svg)).toHaveLength(12);
    expect(notesOf(svg).at(-1)).toBe("…");
    expect(svg).toContain(`<desc>${command}</desc>`);
  });
});
