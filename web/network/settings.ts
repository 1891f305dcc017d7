import * as z from "zod/mini";
import { flag, number, text } from "../link/shapes.ts";

export const networkShape = z.object({
  graph: z.enum(["grid", "mixture", "file"]),
  side: z.number(),
  neighbours: z.enum(["axial", "diamond", "square"]),
  reach: z.number(),
  nodes: z.number(),
  nearest: z.number(),
  /** The mixture's. A link may hold these beside a grid that has none. */
  longEdges: z.number(),
  gridLongEdges: number,
  weighted: flag,
  replay: number,
  transmission: z.number(),
  recovery: z.number(),
  waning: z.number(),
  paperDraws: flag,
  initialImmune: number,
  /** Labels, with commas between them. */
  immuneNodes: text,
  steps: z.number(),
  runs: z.number(),
  seed: z.number(),
});

export const firstNetwork: z.infer<typeof networkShape> = {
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
