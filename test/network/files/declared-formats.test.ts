import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readGraph } from "../../../src/network/files/read-graph.ts";
import { edgesOf } from "./edges-of.ts";

test.each([
  ["oneline.gml", 2, "1-2"],
  ["uint.mtx", 3, "1-2:1 2-3:2"],
  ["clash.gexf", 2, "a-b:2"],
])("%s has %i nodes and the edges %s", async (name, nodes, edges) => {
  const graph = await readGraph(readFileSync(new URL(`../../inputs/${name}`, import.meta.url)));
  expect([graph.nodes, edgesOf(graph), graph.warnings]).toEqual([nodes, edges, []]);
});

test("GML is the same graph however its blank space and comments are laid out", async () => {
  const tokens =
    'Creator|"a graph [ 1"|Version|1|graph|[|node|[|id|1|]|node|[|id|2|]|edge|[|source|1|target|2|weight|3|]|]'.split(
      "|",
    );
  const gap = fc.constantFrom("", " ", "\t", "\n", "\r\n\r\n", " # ] note\n", " ".repeat(200));
  await fc.assert(
    fc.asyncProperty(fc.array(gap, { minLength: tokens.length, maxLength: tokens.length }), async (gaps) => {
      const needsGap = (at: number) => /\w$/.test(tokens[at - 1] ?? "") && /^\w/.test(tokens[at]);
      const text = tokens.map((token, at) => (gaps[at] || (needsGap(at) ? " " : "")) + token).join("");
      expect(edgesOf(await readGraph(text))).toBe("1-2:3");
    }),
    { seed: 1 },
  );
});

test.each([
  ["value 2020", "weight 2 value 2021", "1-2:1 2-3:2"],
  ["value 5", "", "1-2:5 2-3:1"],
  ['value "friend"', 'value "kin"', "1-2 2-3"],
  ["weight NAN", "graphics [ weight 9 ] weight 2", "1-2:1 2-3:2"],
])("GML edges with %j and %j are %s", async (first, second, edges) => {
  const nodes = "node [ id 1 weight 70 ] node [ id 2 ] node [ id 3 ]";
  const text = `graph [ ${nodes} edge [ source 1 target 2 ${first} ] edge [ source 2 target 3 ${second} ] ]`;
  expect(edgesOf(await readGraph(text))).toBe(edges);
});

test.each([
  ["coordinate unsigned-integer general", "3 3 2/2 1 3/3 2 5"],
  ["coordinate double", "3 3 2/2 1 3.0D+00/3 2 .5e1"],
  ["coordinate integer skew-symmetric", "3 3 2/2 1 -3/3 2 5"],
  ["coordinate complex hermitian", "3 3 3/2 1 3 0/3 1 0 0/3 2 3 -4"],
  ["array real skew-symmetric", "3 3/3/0/-5"],
  ["array real skew-symmetric", "3 3/0/3/0/0/-5/0"],
  ["ARRAY Unsigned-Integer Symmetric", "3 3/0/3/0/0/5/0"],
  ["array complex hermitian", "3 3/0 0/0 3/0 0/0 0/5 0/0 0"],
  ["array complex general", "3 3/0 0/3 0/0 0/3 0/0 0/5 0/0 0/5 0/0 0"],
])("a Matrix Market file that is %s gives its edges", async (kind, body) => {
  const graph = await readGraph(`%%MatrixMarket matrix ${kind}\n${body.replaceAll("/", "\n")}`);
  expect(edgesOf(graph)).toBe("1-2:3 2-3:5");
  expect(/modulus/.test(graph.warnings.join())).toBe(
    kind === "coordinate complex hermitian" || kind === "array complex hermitian",
  );
});

test.each([
  ["vector coordinate real general", /has "vector" where a graph needs matrix/],
  ["matrix coordinate octonion general", /has "octonion" where/],
  ["matrix coordinate real general\n2 2 1\n1 2 nan", /Line 3 .* "nan" is not a number/],
])("a Matrix Market file of %j is refused", async (text, message) => {
  await expect(readGraph(`%%MatrixMarket ${text}`)).rejects.toThrow(message);
});

const graphml = (keys: string, inEdge = "", inNode = "") =>
  `<graphml>${keys}<graph><node id="a">${inNode}</node><node id="b"/><edge source="a" target="b">${inEdge}</edge></graph></graphml>`;
const key = (id: string, scope: string, name: string, fallback?: number) =>
  `<key id="${id}" ${scope && `for="${scope}"`} attr.name="${name}">${fallback ? `<default>${fallback}</default>` : ""}</key>`;
const data = (id: string, value: string | number) => `<data key="${id}">${value}</data>`;

test.each([
  [graphml(key("d", "node", "weight", 70) + key("d", "edge", "year", 1999), data("d", 2020)), "a-b"],
  [graphml(key("d", "edge", "weight", 2) + key("d", "node", "age", 70), "", data("d", 71)), "a-b:2"],
  [graphml(key("g", "graph", "weight", 9) + key("p", "port", "weight", 8)), "a-b"],
  [graphml(key("d", "all", "weight", 2), "", data("d", 70)), "a-b:2"],
  [graphml(key("d", "", "Weight"), data("d", 2)), "a-b:2"],
  [graphml(key("weight", "edge", "year"), data("weight", 2020)), "a-b"],
  [graphml(key("d", "edge", "weight") + key("e", "edge", "Weight", 9), data("d", 2) + data("e", 70)), "a-b:2"],
  [graphml(key("d", "edge", "weight", 2), data("d", "")), "a-b:2"],
  [graphml(key("d", "edge", "weight"), data("d", 2) + data("e", `<y:edge>${data("d", 9)}</y:edge><y:node/>`)), "a-b:2"],
  [graphml(key("d", "all", "weight"), `${data("d", 2)}<graph><node id="c">${data("d", 70)}</node></graph>`), "a-b:2"],
])("GraphML %s is %s", async (text, edges) => {
  expect(edgesOf(await readGraph(text))).toBe(edges);
});

const gexf = (groups: string, own = "", values = "") =>
  `<gexf><graph>${groups}<nodes><node id="a"/><node id="b"/></nodes><edges><edge source="a" target="b" ${own}><attvalues>${values}</attvalues></edge></edges></graph></gexf>`;
const group = (scope: string, title: string, fallback?: number, mode = "static") =>
  `<attributes class="${scope}" mode="${mode}"><attribute id="0" title="${title}">${fallback ? `<default>${fallback}</default>` : ""}</attribute></attributes>`;
const five = '<attvalue for="0" value="5"/>';

test.each([
  [gexf(group("edge", "year") + group("node", "weight", 70), "", five), "a-b"],
  [gexf(group("edge", "weight", 2) + group("node", "age", 70)), "a-b:2"],
  [gexf(group("edge", "weight", 9), 'weight="2"'), "a-b:2"],
  [gexf(group("node", "age") + group("edge", "Weight", 9), "", five), "a-b:5"],
  [gexf(group("edge", "weight"), "", five.replace("for", "id")), "a-b:5"],
  [gexf(group("edge", "weight", 9, "dynamic"), 'weight="2"', five), "a-b:5"],
])("GEXF %s is %s", async (text, edges) => {
  expect(edgesOf(await readGraph(text))).toBe(edges);
});

test("two weights on one edge draw a warning, and a weight declared too late is refused", async () => {
  const graph = await readGraph(gexf(group("edge", "weight"), 'weight="2"', five));
  expect([edgesOf(graph), graph.warnings]).toEqual(["a-b:2", [expect.stringMatching(/On 1 edge.*differs/)]]);
  const late = graphml("", data("d", 2)).replace("</graphml>", `${key("d", "edge", "weight")}</graphml>`);
  await expect(readGraph(late)).rejects.toThrow(/declared after edges/);
});
