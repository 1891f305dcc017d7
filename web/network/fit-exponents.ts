import type { NetworkOptions } from "../../src/network/options.ts";
import { simulateNetwork, type NetworkResult } from "../../src/network/simulate-network.ts";
import { sweepNetwork, type NetworkSweepResult, type NetworkSweepOptions } from "../../src/network/sweep-network.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import { checkSize } from "./size.ts";

export function fitExponents(options: NetworkOptions, control: RunControl): Promise<NetworkResult> {
  return simulateNetwork({ ...checkSize(options), equations: false }, control);
}

export function sweepLongEdges(options: NetworkSweepOptions, control: RunControl): Promise<NetworkSweepResult> {
  return sweepNetwork(checkSize(options), control);
}
