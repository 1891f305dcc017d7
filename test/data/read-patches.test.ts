import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseGravity } from "../../src/cli/load-setting.ts";
import { mixingOfCommuters } from "../../src/data/groups/commuting.ts";
import { checkPatches } from "../../src/data/groups/patches.ts";
import { readPatches, type ReadPatchesOptions } from "../../src/index.ts";

const bytes = (text: string) => new TextEncoder().encode(text);
const TOWNS = "patch,population\nAsh,600\nElm,400\n";
const read = (mixing: string, towns = TOWNS, options: ReadPatchesOptions = {}) =>
  readPatches(bytes(towns), { mixing: bytes(mixing), ...options });
const near = (matrix: number[][]) => matrix.map((row) => row.map((value) => expect.closeTo(value, 12)));

describe("a matrix", () => {
  test.each([
    "10,2\n3,4\n",
    "Ash,Elm\n10,2\n3,4\n",
    ",Ash,Elm\nAsh,10,2\nElm,3,4\n",
    "from/to;ELM;ash\nelm;4,0;3,0\nAsh;2,0;10,0\n",
    '"","V1","V2"\n"1",10,2\n"2",3,4\n',
  ])("%j is the same", async (text) => {
    expect((await read(text)).mixing).toEqual([
      [10, 2],
      [3, 4],
    ]);
  });

  test("may be labelled by the codes in the patches file", async () => {
    const towns = "code,name,population\n0507,Ash,600\n0301,Elm,400\n";
    const { names, mixing } = await read("code,301,507\n301,4,3\n507,2,10\n", towns);
    expect([names, mixing.flat()]).toEqual([
      ["Ash", "Elm"],
      [10, 2, 3, 4],
    ]);
  });
});

describe("commuters", () => {
  // By day Ash holds its own 600 and 100 of Elm's, and Elm the other 300.
  const byHand = [
    [1 / 2 + 6 / 14, 1 / 14],
    [(1 / 8) * (6 / 7), 1 / 2 + 1 / 56 + 3 / 8],
  ];

  test.each([
    "from,to,people\nElm,Ash,100\n",
    "Elm,Ash,60\nElm,Ash,40\nAsh,Ash,500\n",
    "workplace,residence,year,commuters\nAsh,Elm,2021,100\n",
  ])("%j meet whoever spends the day where they do", async (text) => {
    expect((await read(text, TOWNS, { daytimeShare: 0.5 })).mixing).toEqual(near(byHand));
  });

  test("everyone keeps their number of contacts, and each is matched by the other side", () => {
    const four = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 4, maxLength: 4 });
    const property = fc.property(four(fc.integer({ min: 300, max: 9999 })), four(four(fc.nat(100))), (sizes, flows) => {
      const mixing = mixingOfCommuters(sizes, flows, 0.4);
      mixing.forEach((row, a) => {
        expect(row.reduce((sum, share) => sum + share)).toBeCloseTo(1, 12);
        row.forEach((share, b) => expect(sizes[a] * share).toBeCloseTo(sizes[b] * mixing[b][a], 9));
      });
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });
});

describe("gravity", () => {
  const mixingOf = async (towns: string, options: ReadPatchesOptions) =>
    (await readPatches(bytes(towns), options)).mixing;

  test("sends people in proportion to size over (1 + distance / scale)^power", async () => {
    const gravity = await mixingOf("patch,size,x,y\nAsh,600,0,0\nElm,400,6,8\n", { gravity: { power: 2 } });
    const listed = await read(`from,to,people\nAsh,Elm,${(600 * 100) / 700}\nElm,Ash,${(400 * 150) / 550}\n`);
    expect(gravity).toEqual(near(listed.mixing));
  });

  test("takes a degree of longitude at 60° north as 55.6 km", async () => {
    const round = await mixingOf("name,lon,lat,pop\nAsh,-1,60,600\nElm,0,60,400\n", { gravity: {} });
    const flat = await mixingOf("name,x,y,pop\nAsh,0,0,600\nElm,55.597,0,400\n", { gravity: {} });
    expect(round[0][1] / flat[0][1]).toBeCloseTo(1, 4);
  });

  test("is asked for in place of a file", () => {
    expect([parseGravity("gravity(2, 15)"), parseGravity("gravity.csv")]).toEqual([
      { power: 2, distance: 15 },
      undefined,
    ]);
    expect(() => parseGravity("gravity(far)")).toThrow(/the power and then the distance/);
  });
});

test("a patches file may give each patch's ages", async () => {
  const ageGroups = { names: ["0-19", "20+"], sizes: [1, 1], contacts: [] };
  const { sizes, byAge } = await read("1,0\n0,1\n", "patch,20+,0-19\nAsh,500,100\nElm,100,300\n", { ageGroups });
  expect([sizes, byAge?.flat()]).toEqual([
    [600, 400],
    [100, 500, 300, 100],
  ]);
});

test.each([
  ["1,2,3\n4,5,6\n7,8,9\n", TOWNS, /mixing file: It has 3 rows and 3 columns.*has 2 patches/],
  ["1,2\n-3,4\n", TOWNS, /mixing file: Line 2 has -3 in column 1, which is negative/],
  [",Ash,Elk\nAsh,1,2\nElm,3,4\n", TOWNS, /Line 1 has the unknown patch "Elk".*Did you mean "Elm"/],
  [",Ash,Elm\nAsh,1,2\nAsh,3,4\n", TOWNS, /Line 3 has the patch "Ash" again/],
  ["from,to,people\nAsh,Elm,5\nElm,Oak,5\n", TOWNS, /Line 3 has the unknown patch "Oak"/],
  ["from,to,people\nAsh,Elm,5\nElm,Ash,-5\n", TOWNS, /Line 3 has -5 in column 3, which is negative/],
  ["from,to,people\nElm,Ash,500\n", TOWNS, /500 people commute from Elm, but only 400 live there/],
  ["from,to,people\nAsh,Elm,many\nElm,Ash,5\nAsh,Elm,5\nElm,Ash,1\n", TOWNS, /Line 2.*"many"/],
  ["0,0\n3,4\n", TOWNS, /people of Ash meet nobody/],
  ["1,2\n3,4\n", "patch,size\nAsh,600\nAsh,400\n", /patches file: Line 3 repeats the patch "Ash"/],
  ["1,2\n3,4\n", "patch,size\nAsh,600\nElm,0\n", /patches file: Line 3 has 0 people/],
])("%j is refused, with the place", (mixing, towns, message) => expect(read(mixing, towns)).rejects.toThrow(message));

test("patches that nothing links are refused, and a doubtful matrix is warned of", async () => {
  await expect(readPatches(bytes(TOWNS))).rejects.toThrow(/Nothing links the patches/);
  await expect(readPatches(bytes(TOWNS), { gravity: {} })).rejects.toThrow(/latitude and longitude/);
  const warnings = async (text: string) => checkPatches(await read(text)).join();
  expect(await warnings("10,2\n3,4\n")).toBe("");
  expect(await warnings("10,3\n2,4\n")).toMatch(/may be swapped/);
  expect(await warnings("0,20\n30,0\n")).toMatch(/If its numbers are commuters/);
  expect(await warnings("1,0\n0,1\n")).toMatch(/Nothing links Ash and Elm/);
});
