import { InputError } from "../../src/errors/input-error.ts";
import { formatNumber } from "../../src/errors/wording.ts";
import { planGraph } from "../../src/network/graph-plan.ts";
import type { NetworkOptions } from "../../src/network/options.ts";

const MOST_NODES = 250_000;

/** The library allows graphs that would exhaust a browser tab's memory, and with it all that was entered. */
export function checkSize<Options extends NetworkOptions>(options: Options): Options {
  const { nodes } = planGraph(options);
  if (nodes <= MOST_NODES) return options;
  throw new InputError(
    `The graph has ${formatNumber(nodes)} nodes, and the workbench takes ${formatNumber(MOST_NODES)}. For more, use epikin network.`,
  );
}
