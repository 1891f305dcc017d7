// What the Data view computes: by itself the reading and the situation, and on request the analysis.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useSteady } from "../compute/use-steady.ts";
import { useTask, type TaskState } from "../compute/use-task.ts";
import { isSame } from "../link/same.ts";
import { useHeldBox } from "../parts/held-boxes.tsx";
import type { AnalysisRequest } from "./analysis-request.ts";
import { ALL_REGIONS } from "./request.ts";
import type { SituationRequest } from "./situation-request.ts";

/** Computes nothing while its last answer is the one that is wanted. */
function useSituationLane(request: SituationRequest | undefined, early = false): TaskState<"assessSituation"> {
  const answered = useRef<SituationRequest>(undefined);
  const wanted = isSame(answered.current?.question, request?.question) ? undefined : request;
  const state = useTask(
    "assessSituation",
    useSteady(wanted, (own) => own?.question),
    { early },
  );
  answered.current = state.done?.input;
  return state;
}

/** The table of all regions has a worker of its own, so that it is still there after a look at one. */
export function useSituation(
  request: SituationRequest | undefined,
): TaskState<"assessSituation"> & { wasBorrowed: boolean } {
  const isAll = request?.question.reading.region === ALL_REGIONS;
  const [one, all] = [
    useSituationLane(isAll ? undefined : request, true),
    useSituationLane(isAll ? request : undefined),
  ];
  const table =
    all.done?.input.question.files === request?.question.files ? all.done?.output.result.regions : undefined;
  const row = table?.find(({ region }) => region === request?.regions[0].region);
  return { ...(isAll ? all : one), wasBorrowed: (row?.latest?.borrowed ?? 0) > 0 };
}

export interface AnalysisRun extends TaskState<"analyzeCases"> {
  /** What was last started. */
  request?: AnalysisRequest;
  start(): void;
  cancel(): void;
}

/** A press that comes while the file `isBeingRead` again, as on leaving a box, waits for the `present` request. */
export function useAnalysis(
  files: File[] | undefined,
  present: AnalysisRequest | undefined,
  isBeingRead: boolean,
): AnalysisRun {
  const [asked, setAsked] = useState(false);
  const [started, setStarted] = useState<AnalysisRequest>();
  const request = started?.files === files ? started : undefined;
  const state = useTask("analyzeCases", request);
  const isHeld = useHeldBox();
  useLayoutEffect(() => setStarted(undefined), [files]);
  useLayoutEffect(() => {
    if (!asked || isBeingRead) return;
    setAsked(false);
    setStarted(present);
  }, [asked, isBeingRead]);
  return {
    ...state,
    done: files && state.done?.input.files === files ? state.done : undefined,
    busy: state.busy || asked,
    request,
    start: () => setAsked(!isHeld()),
    cancel() {
      setAsked(false);
      setStarted(undefined);
    },
  };
}
