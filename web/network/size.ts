import { InputError } from "../../src/errors/input-error.ts";
import { formatNumber } from "../../src/errors/wording.ts";

export const MOST_NODES = 250_000;

/** The library allows graphs that would exhaust a browser tab's memory, and with it all that was entered. */
export function checkSize({ nodes }: { nodes: number }): void {
  if (nodes <= MOST_NODES) return;
  throw new InputError(
    `The graph has ${formatNumber(nodes)} nodes, and the workbench takes ${formatNumber(MOST_NODES)}. For more, use epikin network.`,
  );
}
