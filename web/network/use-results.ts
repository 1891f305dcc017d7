import { useMemo } from "preact/hooks";
import type { NetworkResult } from "../../src/network/simulate-network.ts";
import type { NetworkSweepOptions, NetworkSweepResult } from "../../src/network/sweep-network.ts";
import type { Progress } from "../compute/tasks.ts";
import { useTask } from "../compute/use-task.ts";
import { isSame } from "../link/same.ts";
import { sweepOf, type Experiment } from "./experiment.ts";
import type { Recording } from "./record-run.ts";

/** What to show. All of it is of one graph, that of `subject`. */
export interface Results {
  subject?: Experiment;
  recorded?: { input: Experiment; output: Recording };
  fitted?: { input: Experiment; output: NetworkResult };
  swept?: { input: NetworkSweepOptions; output: NetworkSweepResult };
  /** Whether the settings gave nothing, so that these are the last results that there were. */
  kept: boolean;
  fault?: string;
  /** Which parts are still being worked out. They hold the results of earlier settings until then. */
  pending: Record<"recorded" | "fitted" | "swept", boolean>;
  progress?: Progress;
}

/** Runs an experiment in three lanes. `refused` says that there is none because its file could not be read. */
export function useResults(experiment: Experiment | undefined, refused: boolean): Results {
  const wanted = experiment && sweepOf(experiment.options);
  const sweep = useMemo(() => wanted, [JSON.stringify(wanted)]);
  const recording = useTask("recordRun", experiment);
  const fitting = useTask("fitExponents", experiment);
  const sweeping = useTask("sweepLongEdges", sweep);
  const kept = refused || (fitting.failure !== undefined && !fitting.busy);
  const subject = kept ? fitting.done?.input : experiment;
  /** While a slider moves, a lane's last results stand in for its next. Once it has stopped, they must be the subject's. */
  const belongs = (input: Experiment, { busy }: { busy: boolean }): boolean =>
    input === subject || (busy && !kept && input.options.graph === subject?.options.graph);
  const ownSweep = subject && sweepOf(subject.options);
  const isSwept = ({ input }: { input: NetworkSweepOptions }): boolean =>
    isSame(input, ownSweep) || (sweeping.busy && !kept && input.graph === ownSweep?.graph);
  return {
    subject,
    recorded: recording.done && belongs(recording.done.input, recording) ? recording.done : undefined,
    fitted: fitting.done && belongs(fitting.done.input, fitting) ? fitting.done : undefined,
    swept: sweeping.done && isSwept(sweeping.done) ? sweeping.done : undefined,
    kept,
    fault: [fitting, recording, sweeping].find(({ failure, busy }) => failure && !busy)?.failure?.message,
    pending: { recorded: recording.busy, fitted: fitting.busy, swept: sweeping.busy },
    progress: (fitting.busy ? fitting : sweeping).progress,
  };
}
