import type { NetworkSettings } from "../../src/network/options.ts";
import type { NetworkSweepOptions } from "../../src/network/sweep-network.ts";
import { graphName, settingFacts } from "../../src/report/views/network-settings.ts";
import type { Origin } from "../parts/origin.tsx";
import { networkCommand, type Experiment } from "./experiment.ts";

/** `settings` are those that the experiment ran with. */
export function networkOrigin(experiment: Experiment, settings: NetworkSettings, sweep?: NetworkSweepOptions): Origin {
  const name = experiment.source?.name;
  const { Graph: shape, ...facts } = Object.fromEntries(settingFacts(settings));
  return {
    subject: [name ?? settings.graph],
    facts: { Graph: [name ?? graphName(settings), shape ?? []].flat().join(", "), ...facts },
    commands: [experiment, sweep ? { options: sweep } : []].flat().map(networkCommand),
  };
}
