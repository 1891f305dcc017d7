import fc from "fast-check";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withFlags } from "../../../src/cli/flag-wording.ts";
import { readGraph } from "../../../src/network/files/read-graph.ts";
import { edgesOf } from "./edges-of.ts";

test("a list of arrows is its edges, not a star around the arrow", async () => {
  const graph = await readGraph(readFileSync(new URL("../../inputs/arrows.txt", import.meta.url)));
  expect([graph.nodes, edgesOf(graph)]).toEqual([5, "kid0-kid1 kid0-kid2 kid0-kid4 kid1-kid2 kid2-kid3 kid3-kid4"]);
  expect(graph.warnings).toEqual([expect.stringMatching(/directions, which were ignored/)]);
});

test("any graph, with any names and any mark, reads as the same table of sources and targets does", async () => {
  const marks = ["->", "<-", "<->", "-->", "=>", "--", "→", "↔", "⟶", "—"].flatMap((mark) => [mark, ` ${mark} `]);
  const mark = fc.constantFrom(...marks, " - ", " > ", "\t->\t", ",->,", "\tpp\t");
  const stem = fc.constantFrom("", "kid", "P-", "Patient ", "Zoë Li ");
  const jumps = fc.array(fc.tuple(fc.nat(30), fc.integer({ min: 1, max: 9 })), { maxLength: 20 });
  await fc.assert(
    fc.asyncProperty(mark, stem, jumps, fc.boolean(), async (between, name, more, weighted) => {
      const rows = [[40, 1], [41, 1], ...more].map(([node, jump]) => [name + node, name + (node + jump), jump / 4]);
      const gap = /[,\t]/.exec(between)?.[0] ?? " ";
      const text = rows.map(([from, to, weight]) => `${from}${between}${to}${weighted ? gap + weight : ""}`).join("\n");
      const table = rows.map((row) => row.slice(0, weighted ? 3 : 2).join(",")).join("\n");
      expect(edgesOf(await readGraph(text))).toBe(edgesOf(await readGraph(`source,target,weight\n${table}`)));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test.each([
  ["a → b → c\nd↔a", "a-b a-d b-c"],
  ["a->b; b->c;\nc->d, d->e", "a-b b-c c-d d-e"],
  ["1 -> 2, 3\n2 -> 3\n3 -> 4, 5", "1-2 1-3 2-3 3-4 3-5"],
  ["1 -> 2 3\n2 -> 3 1", "1-2:3 2-3:1"],
  ["a -> b 0,5\nb -> c (2)\nc -> d, 3", "a-b:0.5 b-c:2 c-d:3"],
  ["a -> b [color=red, weight=2];\nb -> c [weight=3];", "a-b:2 b-c:3"],
  ['"Li, Bo" -> "x -> y"', "Li, Bo-x -> y"],
  ["Ward - A -> Ward - B", "Ward - A-Ward - B"],
  ["case_id,infector,date_onset\na,,2024-01-01\nb,a,2024-01-04\nc,a,2024-01-05", "a-b a-c"],
  ["Who met whom\n=====\ninfector -> infectee\na -> b # why\n# c -> d", "a-b"],
  ["start -> end\nend -> b", "b-end end-start"],
  ["u -> v", "u-v"],
  ["1. a -> b\n2. b -> c", "a-b b-c"],
  ["- a -> b\n- b -> c", "a-b b-c"],
  ["1 Main St -> 2 High St", "1 Main St-2 High St"],
  ["a pp b\nb pd c d e\nf", "a-b b-c b-d b-e"],
  ["a likes b\nb hates c", "a-b b-c"],
  ["a knows b\na knows c", "a-b a-c"],
  ["a lives with b\nb knows c", "a-b b-c"],
  ["1 typeA 2\n2 typeA 3 4", "1-2 2-3 2-4"],
  ["A 1 B\nB -1 C", "A-B B-C"],
  ["digraph { a -> b -> c; {a b} -> d; rankdir=LR; e, f -> a }", "a-b a-d a-e a-f b-c b-d"],
  ['graph\n{\ngraph [\nlabel=<<b>x -- y</b>>]\n0 [label="ann"] 1 [label="bo"] 0--1 }', "ann-bo"],
  // Marks that belong to names, or to another column.
  ["a--1 b--2\nb--2 c--3", "a--1-b--2 b--2-c--3"],
  ["Ward - East,Ward - West", "Ward - East-Ward - West"],
  ["a,b,a->b\nb,c,b->c", "a-b b-c"],
  ["from,to,direction\na,b,->\nb,c,<-", "a-b b-c"],
  ["ann w1 nurse\nbo w2 nurse\ncy w1 doctor", "ann-w1 bo-w2 cy-w1"],
  ["graph b {'weight': 2}\nb c {'weight': 3}", "b-c:3 b-graph:2"],
])("%j is the graph %s", async (text, edges) => {
  expect(edgesOf(await readGraph(text))).toBe(edges);
});

test.each([
  ["20 a->b\n80 b->c", 60],
  ["20,a,->,b\n80,b,->,c", 60],
  ["2020-03-01 10:00 a -> b\n2020-03-01 11:00 b -> c", 3600],
  ["2020-03-01: a -> b\n2020-03-02: b -> c", 86_400],
])("%j is two contacts, %i apart", async (text, gap) => {
  const graph = await readGraph(text);
  expect([graph.labels, graph.contacts!.times[1] - graph.contacts!.times[0]]).toEqual([["a", "b", "c"], gap]);
});

test("the header option and named columns settle a list of arrows", async () => {
  expect(edgesOf(await readGraph("who -> whom\na -> b", { header: true }))).toBe("a-b");
  expect(edgesOf(await readGraph("from -> to\na -> b", { header: false }))).toBe("a-b from-to");
  expect(edgesOf(await readGraph("a -> b kin", { columnRoles: ["source", "skip", "target"] }))).toBe("a-b");
  await expect(readGraph("a -> b", { columnRoles: ["source", "target"] })).rejects.toThrow(/an arrow where a node/);
});

test.each([
  ["a\nb\nc", /no edges: each line, such as "a", is a single label/],
  ["a:b\nb:c", /no edges: each line, such as "a:b"/],
  ["Contact list\n1-2\n2-3\n3-4", /such as "1-2", are a single label and give no edge/],
  ["a a\nb b", /no edges: each one listed joins a node to itself/],
  ["source,target", /no edges: nothing follows its header.*--no-header/],
  ["source,target\na,\nb,", /no edges: no row, such as "a", has both/],
  ["a NA\nb NA", /no edges: its rows have a missing end \("NA"\)/],
  ["graph [ node [ id 1 ] ]", /no edges. It lists only nodes/],
  ["%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0", /no edges. Every entry/],
  ["a -> b\nb ->", /Line 2 .* no name at one end/],
  ["a -> b friend\nb -> c kin", /Line 1 .* "b friend" may be one name or more/],
  ["a->b c->d", /"b c" may be one name or more/],
  ["a -knows-> b\nb -knows-> c", /"a -knows" may be/],
  ["index -> case 1\nindex -> case 2", /"case 1" may be/],
  ["a b\nb c\nc->d", /Line 3 .* an arrow where a node/],
  ["x,a->b\ny,b->c", /Column 2 .* whole edges/],
  ["a likes b\nc likes d", /could be a node, or the kind of contact.*source,skip,target/],
  ["a pp b x\nb pp c y", /could be more nodes, or facts/],
  ["a pp b\nb pp\nc pp d", /Line 2 .* lacks a relation or a target/],
  ["graph TD\nA --> B", /Mermaid/],
  ["digraph { a -> b", /ends inside its graph/],
  ["digraph {\n a -> b-c }", /Line 2 .* needs quotation marks/],
  ["graph { a -- b } graph { c -- d }", /one graph to a file/],
])("%j is refused", async (text, message) => {
  expect(await readGraph(text).catch((error) => withFlags(error.text))).toMatch(message);
});
