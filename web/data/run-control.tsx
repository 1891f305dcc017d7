import type { JSX } from "preact";
import { Fault, ProgressBar, Refusal } from "../parts/messages.tsx";
import { Worded } from "../parts/worded.tsx";
import type { AnalysisRun } from "./use-answers.ts";

interface RunProps {
  run: AnalysisRun;
  /** Of the run, if that was for the present settings. */
  failure?: string | false;
  isPlainFit: boolean;
  canStart: boolean;
  /** Of the user's own model. */
  modelFault?: string;
  onModel(): void;
}

/** Starts and cancels the analysis, beside whatever stops it. */
export function RunControl({ run, failure, isPlainFit, canStart, modelFault, onModel }: RunProps): JSX.Element {
  return (
    <div class="group run">
      {modelFault ? (
        <Refusal about={modelFault}>
          <p>
            <Worded text={modelFault} />
            <span class="offers">
              <button type="button" onClick={onModel}>
                Mend it in the Model view
              </button>
            </span>
          </p>
        </Refusal>
      ) : (
        <Fault>{failure}</Fault>
      )}
      {run.busy && <ProgressBar label="Fitting models" progress={run.progress} />}
      <button
        type="button"
        class={run.busy ? undefined : "primary"}
        disabled={!canStart && !run.busy}
        onClick={run.busy ? run.cancel : run.start}
      >
        {run.busy ? "Cancel" : isPlainFit ? "Fit the models" : "Run the analysis"}
      </button>
    </div>
  );
}

/** Holds the report's place, and says what it will tell. */
export function Invitation({ run, canStart }: Pick<RunProps, "run" | "canStart">): JSX.Element {
  return (
    <section class="card stack invitation">
      <h2>Which assumptions do the data support?</h2>
      <p>
        The analysis tells whether transmission changed and whether immunity slowed the spread, and gives R0 and a fit
        to plan with. It takes from seconds to minutes, so first give what you know, above all the population.
      </p>
      {run.busy ? (
        <p class="hint">Working on it…</p>
      ) : (
        <button type="button" disabled={!canStart} onClick={run.start}>
          Get the verdicts
        </button>
      )}
    </section>
  );
}
