import { InvalidArgumentError, type Command } from "commander";
import { existsSync } from "node:fs";
import { InputError } from "../errors/input-error.ts";
import { nearestName } from "../errors/nearest-name.ts";
import type { GraphFileOptions } from "../network/files/read-graph.ts";
import type { MixtureComponent } from "../network/graphs/mixture.ts";
import { graphKinds, knownOptions, type NetworkOptions } from "../network/options.ts";
import { flagOf } from "./flag-wording.ts";
import { parseNumber, parseWhole, readNumber } from "./options.ts";

/** The flags of `addNetworkOptions`. */
export type NetworkFlags = Omit<NetworkOptions, "graph"> & GraphFileOptions & { graph?: string };

export const parseList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((word) => word.trim()),
];
const parseStepOrDate = (text: string): number | string => readNumber(text) ?? text;

function parseGaussian(text: string, earlier: MixtureComponent[] = []): MixtureComponent[] {
  const numbers = parseList(text).map(parseNumber);
  if (numbers.length < 4 || numbers.length > 6) {
    throw new InvalidArgumentError(
      "Give two means and two variances, then perhaps a weight and a correlation, as in 0,0,2,0.5.",
    );
  }
  const [x, y, xVariance, yVariance, weight, correlation] = numbers;
  return [...earlier, { mean: [x, y], variance: [xVariance, yVariance], weight, correlation }];
}

function addGraphOptions(command: Command): void {
  command
    .optionsGroup("Graph:")
    .option("--graph <kind|file>", `${graphKinds.join(", ")}, or a file (default: grid)`)
    .option("--side <nodes>", "grid: nodes along each side (default: 100)", parseWhole)
    .option("--neighbours <shape>", "grid: axial, diamond or square (default: axial)")
    .option("--reach <nodes>", "grid: how far a neighbourhood extends (default: 1)", parseWhole)
    .option("--wrap", "grid: join opposite edges")
    .option("--nodes <count>", "random graphs: their size (default: 10000)", parseWhole)
    .option("--nearest <count>", "mixture: nearest points that each point joins (default: 4)", parseWhole)
    .option("--long-edges <count>", "grid, mixture: further edges between random pairs (default: 0)", parseWhole)
    .option(
      "--mixture <x,y,vx,vy[,weight[,corr]]>",
      "mixture: one Gaussian's means and variances; repeats",
      parseGaussian,
    )
    .option("--degree <mean>", "erdos-renyi, watts-strogatz, barabasi-albert: mean degree (default: 4)", parseNumber)
    .option("--rewiring <chance>", "watts-strogatz: chance that an edge is moved (default: 0.1)", parseNumber)
    .option("--same-graph", "random graphs and long edges: draw one graph for all runs, not one for each")
    .optionsGroup("Graph files (edge list, timed contacts, Matrix Market, GML, GraphML, GEXF, DOT):")
    .option("--weighted", "count an edge of weight w as w contacts in each step")
    .option(
      "--replay <time>",
      "replay timed contacts, each step covering this much of the file's time (seconds, for dates)",
      parseNumber,
    )
    .option("--column-roles <roles>", "what each column holds: source, target, weight, time or skip", parseList)
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is an edge")
    .option("--sheet <name>", "a workbook's sheet, or a file in a zip archive")
    .option("--decimal <mark>", "the decimal mark of weights and times: . or ,")
    .option("--date-order <order>", "how to read 01/02/2021: dmy, mdy or ymd")
    .option("--encoding <name>", "the text's encoding, such as windows-1252");
}

function addEpidemicOptions(command: Command): void {
  command
    .optionsGroup("Epidemic:")
    .option("--transmission <chance>", "β: infection along one edge in one step (default: 0.3)", parseNumber)
    .option("--recovery <chance>", "α: recovery in one step (default: 0.05)", parseNumber)
    .option("--waning <chance>", "η: loss of immunity in one step (default: 0; the paper has 0.01)", parseNumber)
    .option(
      "--initial-fraction <chance>",
      "each node starts infected with this chance (default: 0.001, and at least one case)",
      parseNumber,
    )
    .option("--initial-nodes <labels>", "nodes that start infected, with commas between them", parseList)
    .option("--initial-cluster <count>", "start with this many neighbouring nodes infected", parseWhole)
    .option("--at-least-one-case", "draw again where --initial-fraction gives a run no case")
    .option("--initial-immune <share>", "the share of all nodes that start immune (default: 0)", parseNumber)
    .option("--immune-nodes <labels>", "nodes that start immune, with commas between them", parseList)
    .option("--distancing <share>", "remove this share of edges for a time", parseNumber)
    .option("--distancing-edges <which>", "all or long (default: all)")
    .option("--distancing-from <step|date>", "the first step with distancing (default: 1)", parseStepOrDate)
    .option("--distancing-to <step|date>", "the last step with distancing (default: the end)", parseStepOrDate)
    .option("--time-origin <date>", "the date of step 0, a step being a day")
    .optionsGroup("Runs and results:")
    .option("--steps <count>", "steps in each run (default: 49)", parseWhole)
    .option("--runs <count>", "independent runs (default: 100)", parseWhole)
    .option(
      "--lag <steps>",
      "regress on the counts of the same step (0, the default) or the one before (1)",
      parseWhole,
    );
}

/** Adds the options that say which graph, which epidemic and how many runs. Later options join the last group. */
export function addNetworkOptions(command: Command): Command {
  addGraphOptions(command);
  addEpidemicOptions(command);
  return command;
}

async function loadGraph(name: string, options: GraphFileOptions): Promise<NetworkOptions["graph"]> {
  const kind = graphKinds.find((each) => each === name);
  if (kind) {
    const stray = Object.entries(options).find(([, value]) => value !== undefined);
    if (stray) throw new InputError(`${flagOf(stray[0])} applies to a graph file. Leave it out, or use --graph FILE.`);
    return kind;
  }
  const meant = /^[\w-]{2,}$/.test(name) && !existsSync(name) && nearestName(name, graphKinds);
  if (meant) throw new InputError(`--graph "${name}" is neither a file nor a kind of graph. Did you mean "${meant}"?`);
  const [{ openFile }, { readGraph }] = await Promise.all([
    import("../node/sources.ts"),
    import("../network/files/read-graph.ts"),
  ]);
  return readGraph(await openFile(name), options);
}

/** The library's options from the flags, with any graph file read. Other flags are left out. */
export async function loadNetworkOptions(flags: NetworkFlags): Promise<NetworkOptions> {
  const { graph = "grid", columnRoles, header, sheet, encoding, decimal, dateOrder } = flags;
  return {
    ...knownOptions(flags),
    graph: await loadGraph(graph, { columnRoles, header, sheet, encoding, decimal, dateOrder }),
  };
}
