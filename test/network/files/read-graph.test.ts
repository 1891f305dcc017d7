import fc from "fast-check";
import { gzipSync, zipSync } from "fflate";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withFlags } from "../../../src/cli/flag-wording.ts";
import { InputError } from "../../../src/errors/input-error.ts";
import { readGraph } from "../../../src/network/files/read-graph.ts";
import { neighboursOf } from "../../../src/network/graph.ts";
import { needData } from "../../support/needs.ts";
import { reference } from "../../support/reference.ts";
import { edgesOf } from "./edges-of.ts";

const bytes = (text: string) => new TextEncoder().encode(text);

const formats = {
  edges: "# simulated\nsource,target,weight\nZoë,ben,2.5\nben,cara,1\nlone,,\n",
  arrows: "Contacts so far\nZoë -- ben 2.5\ncara <-> ben: 1\nlone\n",
  relations: "Zoë met ben 2.5\nben nursed cara 1\nlone\n",
  dot: `/* simulated */ strict graph "a b" {\n graph [rankdir=LR]; edge [weight=1]\n "Zo" + "ë" -- ben:n [weight="2.5"]
    subgraph s { edge [weight=9] lone [label="\\N"] } // note\n {ben} -- cara }`,
  gml: `Creator "x"\ngraph [ # note\n edge [ source 1 target 2 value 2.5 ]\n node [ id 1 label "Zo&#235;" graphics [ id 9 ] ]
    node [ id 2 label "ben" ] node [ id 3 label "cara" ] node [ id 4 label "lone" ]\n edge[source 3 target 2 weight 1]]`,
  graphml: `<?xml version="1.0"?><graphml><key id="d0" for="edge" attr.name="weight"><default>1</default></key>
    <graph edgedefault="undirected"><node id="Zoë"/><node id="ben"/><node id="cara"/><node id="lone"/>
    <edge source="Zoë" target="ben"><data key="d0">2.5</data></edge><edge source="ben" target="cara"/></graph></graphml>`,
  gexf: `<gexf><graph><nodes><node id="0" label="Zoë"/><node id="1" label="ben"/><node id="2" label="cara"/>
    <node id="3" label="lone"/></nodes><edges><edge source="0" target="1" weight="2.5"/><edge source="1" target="2" weight="1"/></edges></graph></gexf>`,
};
const matrix = "%%MatrixMarket matrix coordinate real general\n% note\n4 4 4\n1 2 2.5\n2 1 2.5\n3 2 1\n3 4 0\n";
const contacts = "20 1 2 A B\n20 2 3 B B\n40 2 1 B A\n80 1 3 A B\n";

test.each(Object.entries(formats))(
  "%s gives the same graph plain, packed, as UTF-16 and byte by byte",
  async (_, text) => {
    async function* trickle() {
      for (const byte of bytes(text)) yield Uint8Array.of(byte);
    }
    const utf16 = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    for (const source of [text, gzipSync(bytes(text)), zipSync({ "graph.txt": bytes(text) }), utf16, trickle()]) {
      const graph = await readGraph(source);
      expect([graph.nodes, edgesOf(graph), graph.warnings]).toEqual([4, "Zoë-ben:2.5 ben-cara:1", []]);
    }
  },
);

test("Matrix Market keeps nodes without edges, in both its layouts", async () => {
  const dense = "%%MatrixMarket matrix array real symmetric\n4 4\n0\n2.5\n0\n0\n0\n1\n0\n0\n0\n0\n";
  for (const graph of [await readGraph(matrix), await readGraph(dense)]) {
    expect([graph.nodes, edgesOf(graph)]).toEqual([4, "1-2:2.5 2-3:1"]);
  }
});

test.each([
  ["1 2\n2\t3\n  3   1  \n", "1-2 1-3 2-3"],
  ["% note\n// note\n1 2 # why\n\n2 3\n", "1-2 2-3"],
  ["Contacts in ward 4\n\nleft right\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4"],
  ["person1;person2\nMary Ann;Li, Bo\n", "Li, Bo-Mary Ann"],
  ['From,To\n"Li, Bo", ann \n', "Li, Bo-ann"],
  ["Mary Ann\tBo Li\nBo Li\tCy\n", "Bo Li-Cy Bo Li-Mary Ann"],
  ["node1 node2\nnode3 node4\n", "node1-node2 node3-node4"],
  ["u v\nv w\n", "u-v v-w"],
  ["Id,Weight,Target,Source\n0,3,b,a\n", "a-b:3"],
  ['"","from","to"\n"1","a","b"\n"2","b","c"\n', "a-b b-c"],
  ["1 2 0,5\n2 3 2\n", "1-2:0.5 2-3:2"],
  ["1 2 {'weight': 3, 'x': 1}\n2 3 {'weight': 0.5}\n", "1-2:3 2-3:0.5"],
  ["1 2 {}\n2 3 {}\n", "1-2 2-3"],
  ["1,2.0\n2,3.0\n", "1-2 2-3"],
  ["1 2 3\n1 3 1\n2 3 2\n3 4 1\n", "1-2:3 1-3:1 2-3:2 3-4:1"],
  ["1 a 2\n2 b 1\n", "1-a:2 2-b:1"],
  ["a b friend\nb c kin\n", "a-b b-c"],
  ["1,2\n2,3\n3,4\nTotal,3\n", "1-2 2-3 3-4"],
  ["from,to\n-,-\n1,2\n", "1-2"],
  ["NA ZA\nZA BW\n", "BW-ZA NA-ZA"],
  ["Nan Na\nNa X\n", "Na-Nan Na-X"],
  ["person2,person1\na,b\n", "a-b"],
  ["13/03/2020,a,b\n14/03/2020,b,a\n", "a-b:2"],
  [contacts, "1-2:2 1-3:1 2-3:1"],
  ["1 ann bo\n2 bo cy\n3 bo ann\n", "ann-bo:2 bo-cy:1"],
  ["1 2 1082040961\n2 1 1082155839\n", "1-2:2"],
  ["2020-03-01 10:00,a,b\n2020-03-01 11:30,b,a\n", "a-b:2"],
])("%j is the graph %s", async (text, edges) => {
  expect(edgesOf(await readGraph(text))).toBe(edges);
});

test("loops and repeats are dropped and counted, and their nodes kept", async () => {
  const graph = await readGraph("a b 1\nb a 1\na b 4\nc c 1\n");
  expect(graph).toMatchObject({ nodes: 3, dropped: { selfLoops: 1, repeatedEdges: 2 } });
  expect([edgesOf(graph), graph.warnings]).toEqual([
    "a-b:1",
    [expect.stringMatching(/^1 repeated edge had a different weight/)],
  ]);
});

test.each(["NA", "NaN", "n/a", "#N/A", "#REF!", "unknown", "-"])("an end given as %s joins nobody", async (marker) => {
  const graph = await readGraph(`infector,infectee\n${marker},1\n1,2\n${marker},3\n4,${marker}\n`);
  expect([graph.labels, edgesOf(graph)]).toEqual([[1, 2, 3, 4], "1-2"]);
  expect(graph.warnings).toEqual([expect.stringMatching(/^3 rows gave no edge.*line 2/)]);
});

test.each([
  ["01/03/2020 09:30", "13/03/2020 21:30"],
  ["3/1/2020 9:30 AM", "3/13/2020 9:30 PM"],
  ["01.03.2020 00:00:00", "13.03.2020 12:00:00"],
  ["1 Mar 2020", "2020/03/13 12:00"],
])("contacts at %s and %s are 12.5 days apart", async (first, second) => {
  const { times } = (await readGraph(`time,from,to\n${first},a,b\n${second},b,c\n`)).contacts!;
  expect(times[1] - times[0]).toBe(12.5 * 86_400);
});

test("dates that could be read in two orders need --date-order", async () => {
  const text = "01/03/2020,a,b\n02/03/2020,b,c\n";
  await expect(readGraph(text)).rejects.toThrow(/`dateOrder`/);
  const { times } = (await readGraph(text, { dateOrder: "mdy" })).contacts!;
  expect([...times]).toEqual([Date.UTC(2020, 0, 3) / 1000, Date.UTC(2020, 1, 3) / 1000]);
});

test("rows that could be contacts or weighted edges are read only when the columns are named", async () => {
  const text = "1 5 6\n2 7 8\n";
  await expect(readGraph(`${text}3 9 4\n`.replace("4", "12"))).rejects.toThrow(
    /`columnRoles: \["time", "source", "target"\]` or/,
  );
  expect(edgesOf(await readGraph(text, { columnRoles: ["t", "i", "j"] }))).toBe("5-6:1 7-8:1");
  expect(edgesOf(await readGraph(text, { columnRoles: ["source", "target", "weight"] }))).toBe("1-5:6 2-7:8");
});

test.each([
  ["who whom\na b\nb c\nc a\n", /If it is a header, add --header/],
  ["3 3\n1 2\n2 3\n3 1\n", /If it is a header/],
  ["1 2 3 4\n2 1 3 4\n3 1 2 4\n", /column 4 on were ignored/],
  ["Ann bo\nann cy\n", /differ only in letter case/],
  ["1 2\n2 3\n3 4\n4 5a\n", /also taken as nodes: "5a"/],
  ["graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", /directions/],
])("%j is read with a warning", async (text, warning) => {
  expect(withFlags((await readGraph(text)).warnings.join())).toMatch(warning);
});

test.each([
  ["# nothing\n", /no nodes/],
  ["a b\nb c\nmary ann c\nc d\n", /Line 3 .* has 3 cells/],
  ["a b 1\nb c 2\nc d 3\nd e heavy\n", /Line 4 .* weight "heavy"/],
  ["0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n", /adjacency matrix/],
  [matrix.replace("4 4 4", "4 4 5"), /promises 5 entries, and has 4/],
  [matrix.replace("3 2 1", "3 5 1"), /Line 6 .* from 1 to 4/],
  [matrix.replace("4 4 4", "4 3 4"), /must be square/],
  [matrix.replace("4 4 4", "50000001 50000001 4"), /over the limit/],
  [formats.gml.slice(0, -1), /ends inside a list/],
  [formats.gml.replace("source 3", "source 8"), /Line 6 .* "8", which is not declared/],
  [formats.gexf.replace('id="3"', 'id="2"'), /two nodes have the id/],
  [formats.graphml.slice(0, -12), /XML is faulty/],
  ['<!DOCTYPE graphml [<!ENTITY a "b">]><graphml><graph><node id="&a;"/></graph></graphml>', /XML is faulty/],
  ["<html><body>Not found</body></html>", /Give GraphML or GEXF/],
  ['{"nodes": []}', /is JSON/],
  ["*Vertices 3\n", /Pajek/],
])("%j is refused", async (text, message) => {
  await expect(readGraph(text)).rejects.toThrow(message);
});

test("public graphs have their published sizes", async (context) => {
  for (const { file, nodes, edges } of reference("graph-files")) {
    const graph = await readGraph(readFileSync(needData(context, `networks/${file}`)));
    expect([graph.nodes, graph.neighbours.length / 2, graph.warnings]).toEqual([nodes, edges, []]);
  }
});

test("any damage to any format gives a sound graph or an InputError", async () => {
  const scraps = fc.oneof(
    fc.constantFrom(...'" [ ] < > & # % , ; | { } - -> -- . 0 9 1e999 -1 NaN __proto__ \n \t'.split(" "), " ", ""),
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), scraps), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(formats), matrix, contacts, "1 2\n2 3\n"),
      edits,
      async (text, changes) => {
        for (const [place, cut, scrap] of changes) {
          const at = place % (text.length + 1);
          text = text.slice(0, at) + scrap + text.slice(at + cut);
        }
        const graph = await readGraph(text).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
        });
        if (!graph) return;
        expect(graph.labels.length).toBe(graph.nodes);
        expect([...(graph.weights ?? []), ...(graph.contacts?.times ?? [])].every(Number.isFinite)).toBe(true);
        const isSound = (node: number) =>
          neighboursOf(graph, node).every((other) => other !== node && neighboursOf(graph, other).includes(node));
        expect(graph.labels.every((_, node) => isSound(node))).toBe(true);
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test.each(["time,a,b", "when,who,whom"])("%s above dated contacts is a header, and no edge", async (header) => {
  const rows = ["2024-03-01 08:00:00,ann,ben", "2024-03-01 08:20:00,ben,cy", "2024-03-02 09:00:00,ann,dee"];
  expect(edgesOf(await readGraph([header, ...rows].join("\n")))).toBe(edgesOf(await readGraph(rows.join("\n"))));
  expect((await readGraph([header, ...rows].join("\n"))).labels).toEqual(["ann", "ben", "cy", "dee"]);
});
