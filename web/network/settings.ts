import * as z from "zod/mini";
import { dateOrders } from "../../src/data/options.ts";
import { flag, number, text } from "../link/shapes.ts";

/** How a graph file is read. Lists are text, with commas between their parts. */
const readingShape = z.object({
  columnRoles: text,
  header: flag,
  sheet: text,
  decimal: z.optional(z.enum([".", ","])),
  dateOrder: z.optional(z.enum(dateOrders)),
  encoding: text,
});

export const networkShape = z.object({
  graph: z.enum(["grid", "mixture", "erdos-renyi", "file"]),
  side: z.number(),
  neighbours: z.enum(["axial", "diamond", "square"]),
  reach: z.number(),
  nodes: z.number(),
  nearest: z.number(),
  /** The mixture's. A link may hold these beside a grid that has none. */
  longEdges: z.number(),
  gridLongEdges: number,
  random: z.optional(z.object({ nodes: z.number(), degree: z.number() })),
  /** The name of the graph file that these settings are for. */
  file: text,
  reading: z.optional(readingShape),
  weighted: flag,
  replay: number,
  /** In place of `steps` while contacts are replayed. Without it, the whole record is. */
  replaySteps: number,
  transmission: z.number(),
  recovery: z.number(),
  waning: z.number(),
  initialFraction: number,
  atLeastOneCase: flag,
  initialCluster: number,
  /** Labels, with commas between them. */
  initialNodes: text,
  initialImmune: number,
  immuneNodes: text,
  steps: z.number(),
  runs: z.number(),
  seed: z.number(),
});

export type Network = z.infer<typeof networkShape>;
export type GraphReading = z.infer<typeof readingShape>;

export const firstRandomGraph = { nodes: 10_000, degree: 4 };

export const firstNetwork: Network = {
  graph: "mixture",
  side: 100,
  neighbours: "axial",
  reach: 1,
  nodes: 10_000,
  nearest: 4,
  longEdges: 0,
  transmission: 0.3,
  recovery: 0.05,
  waning: 0.01,
  steps: 49,
  runs: 20,
  seed: 1,
};
