import type { Cycle } from "../../solve/reproduction.ts";
import type { Cell } from "../page.ts";

/** R0, and where it is only one step of a cycle through vectors, the number for the whole of it. */
export function R0Facts({ R0, hostToHostR0 }: { R0: number | null } & Cycle): [string, Cell][] {
  if (hostToHostR0 === undefined) return [["R0", R0]];
  return [
    ["R0, per generation", R0],
    ["R0, host to host", hostToHostR0],
  ];
}
