import type { Comparison } from "../../../study/reproduce/comparison.ts";
import type { PaperName, ReproduceResult } from "../../../study/reproduce/reproduce.ts";
import type { Block, Page, Table, View } from "../../page.ts";
import { fractalFigures } from "./kosmidis.ts";
import { fractionalFigures, observedClearanceFigures, simulatedClearanceFigures } from "./mcgann.ts";
import { nikolaouFigures, plagueFigures } from "./nikolaou.ts";
import { countryFigures, graphFigures } from "./taghvaei.ts";

type Paper = ReproduceResult["papers"][number];

const TITLES: Record<PaperName, string> = {
  taghvaei: "Taghvaei et al. (2020): Fractional SIR epidemiological models",
  kosmidis: "Kosmidis and Macheras (2020): A fractal kinetics SI model",
  nikolaou: "Nikolaou (2022): Revisiting the standard for modeling the spread of infectious diseases",
  mcgann: "McGann (2015): Generalising epidemic dynamics: deriving a fractional SIR model",
};
const RULES = [
  "last digit: ours is within one unit of the last digit printed.",
  "chance: both numbers come from random runs, and are within three standard errors of their difference, plus that digit. About one such row in 370 differs by luck alone.",
  "A claim made in words has its own rule beside it. Those rules are ours.",
];
/** A table with more rows than this is folded. */
const MOST_OPEN_ROWS = 30;

function figuresOf(paper: PaperName, figures: ReproduceResult["figures"]): Block[] {
  const ifMade = <Numbers>(numbers: Numbers | undefined, draw: (numbers: Numbers) => Block[]): Block[] =>
    numbers ? draw(numbers) : [];
  switch (paper) {
    case "taghvaei":
      return [
        ...ifMade(figures.graphTables, (tables) =>
          ifMade(figures.graphSweeps, (sweeps) => graphFigures(tables, sweeps)),
        ),
        ...ifMade(figures.countryExponents, countryFigures),
      ];
    case "kosmidis":
      return ifMade(figures.fractalRanking, fractalFigures);
    case "nikolaou":
      return [
        ...ifMade(figures.outbreakCurves, (outbreaks) =>
          ifMade(figures.theoryCurves, (theory) => nikolaouFigures(outbreaks, theory)),
        ),
        ...ifMade(figures.plagueFits, plagueFigures),
      ];
    case "mcgann":
      return [
        ...ifMade(figures.fractionalModels, fractionalFigures),
        ...ifMade(figures.simulatedClearance, simulatedClearanceFigures),
        ...ifMade(figures.observedClearance, observedClearanceFigures),
      ];
  }
}

const verdictOf = ({ agrees }: Comparison): string => (agrees ? "agrees" : "differs");
const reasonOf = ({ agrees, reason }: Comparison): string => reason ?? (agrees ? "" : "The reason is not known.");

/** The rows, and under them the reasons, each given once and numbered. */
function tableWithReasons(comparisons: Comparison[]): Block[] {
  const reasons = [...new Set(comparisons.map(reasonOf))].filter(Boolean);
  const table: Table = {
    columns: ["Quantity", "Printed", "Computed", "Verdict", "Rule"],
    rows: comparisons.map((row) => [
      `${row.source} · ${row.quantity}`,
      row.printed,
      row.computed,
      verdictOf(row) + (row.agrees ? "" : ` (${reasons.indexOf(reasonOf(row)) + 1})`),
      row.rule,
    ]),
  };
  const notes = reasons.map((reason, i) => `(${i + 1}) ${reason}`);
  return comparisons.length > 0
    ? [
        { type: "table", table },
        { type: "list", items: notes },
      ]
    : [];
}

/** In so long a page, a figure's heading must say whose it is. */
function credited(paper: PaperName, block: Block): Block {
  const author = TITLES[paper].split(" ")[0];
  return block.type === "heading" ? { ...block, text: `${author} · ${block.text}` } : block;
}

function tally(comparisons: Comparison[]): [agree: number, differ: number] {
  const agree = comparisons.filter(({ agrees }) => agrees).length;
  return [agree, comparisons.length - agree];
}

/** Each source of a paper, with how many of its numbers agree. */
function overview({ papers }: ReproduceResult): Table {
  return {
    columns: ["Paper", "Source", "Agree", "Differ"],
    rows: papers.flatMap(({ paper, comparisons }) =>
      [...new Set(comparisons.map(({ source }) => source))].map((source) => [
        paper,
        source,
        ...tally(comparisons.filter((comparison) => comparison.source === source)),
      ]),
    ),
  };
}

function comparisonBlocks({ comparisons }: Paper): Block[] {
  const isLong = ({ source }: Comparison): boolean => comparisons.length > MOST_OPEN_ROWS && /^Table \w+$/.test(source);
  const folded = [...new Set(comparisons.filter(isLong).map(({ source }) => source))].map((source): Block => {
    const rows = comparisons.filter((comparison) => comparison.source === source);
    const [agree, differ] = tally(rows);
    return { type: "details", summary: `${source}: ${agree} agree, ${differ} differ`, blocks: tableWithReasons(rows) };
  });
  return [...folded, ...tableWithReasons(comparisons.filter((comparison) => !isLong(comparison)))];
}

/** Every printed number beside ours, and every figure. */
export function reproduceView(result: ReproduceResult): View {
  const { papers, figures, seed, runs, warnings } = result;
  const titled = (blocks: Block[]): Page => ({
    title: "The papers, recomputed",
    subtitle: `Seed ${seed}; ${runs} runs for each epidemic on a graph`,
    blocks,
  });
  const totals: Table = {
    columns: ["Paper", "Agree", "Differ"],
    rows: papers.map(({ paper, comparisons }) => [TITLES[paper], ...tally(comparisons)]),
  };
  return {
    page: () =>
      titled([
        { type: "table", table: totals },
        { type: "cautions", items: warnings },
        {
          type: "paragraph",
          text: "The figures are drawn from the papers' text and captions; where those leave a setting open, it is marked as assumed. A number agrees by one of these rules:",
        },
        { type: "list", items: RULES },
        ...papers.flatMap((paper): Block[] => [
          { type: "heading", text: TITLES[paper.paper] },
          ...comparisonBlocks(paper),
          ...figuresOf(paper.paper, figures).map((block) => credited(paper.paper, block)),
        ]),
      ]),
    summary: () =>
      titled(
        papers.some(({ comparisons }) => comparisons.length > 0) ? [{ type: "table", table: overview(result) }] : [],
      ),
    table: () => ({
      columns: ["paper", "source", "quantity", "printed", "computed", "rule", "verdict", "reason"],
      rows: papers.flatMap(({ paper, comparisons }) =>
        comparisons.map((row) => [
          paper,
          row.source,
          row.quantity,
          row.printed,
          row.computed,
          row.rule,
          verdictOf(row),
          reasonOf(row),
        ]),
      ),
    }),
  };
}
