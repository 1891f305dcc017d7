import { planGraph } from "../../src/network/graph-plan.ts";
import { simulateNetwork, type NetworkResult } from "../../src/network/simulate-network.ts";
import { sweepNetwork, type NetworkSweepResult, type NetworkSweepOptions } from "../../src/network/sweep-network.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import type { Experiment } from "./experiment.ts";
import { checkSize } from "./size.ts";

export function fitExponents({ options }: Experiment, control: RunControl): Promise<NetworkResult> {
  checkSize(planGraph(options));
  return simulateNetwork({ ...options, equations: false }, control);
}

export function sweepLongEdges(options: NetworkSweepOptions, control: RunControl): Promise<NetworkSweepResult> {
  checkSize(planGraph(options));
  return sweepNetwork(options, control);
}
