import type { JSX } from "preact";
import { option } from "../../src/errors/option.ts";
import type { TaskState } from "../compute/use-task.ts";
import { isSame } from "../link/same.ts";
import { Icon } from "../parts/icon.tsx";
import { Fault, Outdated, ProgressBar } from "../parts/messages.tsx";
import { Worded } from "../parts/worded.tsx";
import type { Cases } from "./read-cases.ts";
import { ALL_REGIONS } from "./request.ts";
import { MOST_UNASKED } from "./settings.ts";
import type { SituationRequest } from "./situation-request.ts";
import { Situation } from "./situation.tsx";

const NOT_NEW_CASES =
  "This series counts those ill at a time. A trend and Rt need new cases, so there is no situation report, but the " +
  `analysis can use it. If the file has new cases, choose that ${option("column")} or ${option("kind")}.`;

interface PartProps {
  cases: Cases;
  request?: SituationRequest;
  state: TaskState<"assessSituation"> & { wasBorrowed: boolean };
  /** Why nothing that was made from the file is current. */
  outdated?: string | false;
  onRegion(region?: string): void;
}

/** The situation, or how far it has got, or why there is none. */
export function SituationPart({ cases, request, state, outdated, onRegion }: PartProps): JSX.Element | null {
  if (cases.refusal) return null;
  if (!request)
    return (
      <p class="notice">
        <Worded text={NOT_NEW_CASES} />
      </p>
    );
  const { done, failure, busy, progress, wasBorrowed } = state;
  const { files, reading } = request.question;
  const isShown = done?.input.question.files === files && done.input.question.reading.region === reading.region;
  const why = isSame(done?.input.question, request.question)
    ? outdated
    : failure
      ? "This situation is for the earlier settings, since the present ones were refused."
      : "This situation is for the earlier settings, and is being updated.";
  const { length } = request.regions;
  return (
    <>
      {length === 1 && cases.choices.regions.length > 1 && (
        <p class="back-to-all">
          <button type="button" onClick={() => onRegion(ALL_REGIONS)}>
            <Icon name="back" />
            All regions
          </button>
          {wasBorrowed && (
            <span class="hint">Here the region stands alone, so its trend can differ from that in the table.</span>
          )}
        </p>
      )}
      <Fault>{!busy && failure?.message}</Fault>
      {busy && (length > 1 || !isShown) && (
        <div class="card estimating">
          <ProgressBar
            label={length > 1 ? `Estimating ${length} regions` : "Estimating the trend"}
            progress={length > 1 ? progress : undefined}
          />
          {length > 1 && <p class="hint">Choose a region to stop this, and see that one at once.</p>}
          {length > MOST_UNASKED && (
            <button type="button" onClick={() => onRegion()}>
              Stop
            </button>
          )}
        </div>
      )}
      {isShown && (
        <Outdated why={why}>
          <Situation done={done} onRegion={onRegion} />
        </Outdated>
      )}
    </>
  );
}
