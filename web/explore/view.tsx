import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { listWords } from "../../src/errors/wording.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { Icon } from "../parts/icon.tsx";
import { Intro } from "../parts/intro.tsx";
import { Fault, Outdated } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import type { ControlProps } from "./control-props.ts";
import { withAside } from "./curve-list.ts";
import { comparisonOrigin } from "./origin.ts";
import { Parameters } from "./parameters.tsx";
import { Capacities, contextOf, Measures, Until } from "./plan-controls.tsx";
import { describeComparison, inPlanWords } from "./remarks.ts";
import { Results } from "./results.tsx";
import { sentFits } from "./sent-fits.ts";
import { firstExplore, inPlaceOf, MOST_CURVES } from "./settings.ts";
import { Stage } from "./stage.tsx";
import { terminalOf } from "./terminal.ts";
import { useComparison } from "./use-comparison.ts";

/** What was set aside, is waiting for a place, or was fitted to data that have since changed. */
function Shelf({ explore, change }: ControlProps): JSX.Element {
  const { curves, aside, waiting } = explore;
  const renewed = curves.map(({ fit }) => sentFits.get(fit?.key)?.renewed).find(Boolean);
  return (
    <>
      {renewed && (
        <p class="notice stale" role="status">
          This fit is to an earlier version of {renewed}. For the one that is open now, run the analysis under Data and
          send it again.
        </p>
      )}
      {aside && (
        <p class="shelf hint">
          Set aside: {listWords(aside.curves.map(({ model, fit }) => (fit ? `a fit of ${model}` : model)))}.
          <button type="button" onClick={() => change(withAside(explore))}>
            Switch to {aside.curves.length > 1 ? "those" : "that"}
          </button>
          <button type="button" class="quiet" onClick={() => change({ aside: undefined })}>
            Discard
          </button>
        </p>
      )}
      <Fault onDismiss={() => change({ waiting: undefined })}>
        {waiting && `There is room for ${MOST_CURVES} curves. Remove one below, and your model takes its place.`}
      </Fault>
    </>
  );
}

export function ExploreView({ settings, update }: ViewProps): JSX.Element {
  const { explore } = settings;
  const { curves, until, quantity, watch, log, measures, applyTo, waiting } = explore;
  const work = useComparison(settings);
  const { comparison, briefs } = work;
  const props: ControlProps = { explore, work, change: (changes) => update("explore", changes) };
  const terminal = useMemo(() => comparison && terminalOf(comparison, briefs), [briefs]);
  const isPlan = curves.some(({ fit }) => fit?.end !== undefined);
  const late = work.isLate && "These results are for the earlier settings.";
  // A parameter's slider draws these again when its results come, and not before as well.
  const kept = [briefs, work.drawn, until, quantity, watch, log, measures];
  const context = useMemo(() => contextOf(props), [comparison, work.limits, until, curves]);
  const stage = useMemo(() => comparison && <Stage {...{ ...props, comparison, context }} />, kept);
  const planning = useMemo(
    () => [Measures, Capacities, Until].map((Part) => <Part {...{ ...props, context }} />),
    [...kept, curves],
  );
  const results = useMemo(
    () => comparison && terminal && <Results {...{ ...props, comparison, terminal }} />,
    [...kept, curves, applyTo, waiting, work.briefings, work.isBriefed, work.isLate, work.progress, work.fault],
  );
  const parameters = <Parameters key="parameters" {...props} />;
  return (
    <div class={isPlan ? "workspace explore plan" : "workspace explore"} aria-busy={work.busy}>
      <Intro
        title={isPlan ? "Plan from a fit" : "Compare models"}
        lead={comparison && !late ? describeComparison(comparison) : work.busy ? "Solving…" : "Not solved."}
      >
        <button type="button" class="quiet" onClick={() => props.change(inPlaceOf(explore, firstExplore))}>
          <Icon name="back" />
          Start over
        </button>
      </Intro>
      <div class="stage card stack tall">
        <Shelf {...props} />
        <Fault>{work.fault && inPlanWords(work.fault)}</Fault>
        {comparison && terminal && (
          <Outdated why={late}>
            <MadeFrom origin={() => comparisonOrigin(comparison, terminal.commands)}>{stage}</MadeFrom>
          </Outdated>
        )}
      </div>
      <div class="panel">
        {!isPlan && parameters}
        {planning}
        {isPlan && parameters}
      </div>
      {comparison && terminal && (
        <div class="rest">
          <Outdated why={late}>
            <MadeFrom origin={() => comparisonOrigin(comparison, terminal.commands)}>{results}</MadeFrom>
          </Outdated>
        </div>
      )}
    </div>
  );
}
