// Two lanes of work: the best estimates follow every move, and the briefing and its bands follow a pause.
import { useEffect, useMemo, useState } from "preact/hooks";
import type { ScenarioModel } from "../../src/study/scenario/result.ts";
import type { Progress } from "../compute/tasks.ts";
import { useSteady } from "../compute/use-steady.ts";
import { useTask } from "../compute/use-task.ts";
import { isSame } from "../link/same.ts";
import type { Settings } from "../link/settings.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { briefsOf, type Brief } from "./briefs.ts";
import { comparisonOf, limitsOf, type Comparison, type Limit } from "./comparison.ts";
import type { Briefing } from "./run-briefs.ts";
import { sentFits } from "./sent-fits.ts";

const NONE: never[] = [];
const PAUSE_MS = 200;
/** Curves that are replaced within this time are not worth marking. */
const LATE_MS = 500;

export interface Work {
  comparison?: Comparison;
  catalogue: string[];
  limits: Limit[];
  briefs: Brief[];
  /** The last briefings, with the places of their curves. They may be of earlier settings. */
  briefings: (Briefing & Pick<Brief, "places">)[];
  /** Each curve's outcomes over its fit's draws, where those are for the curves that are drawn. */
  drawn: (ScenarioModel | undefined)[];
  progress?: Progress;
  fault?: string;
  /** Whether the curves have failed to follow the settings for a while. */
  isLate: boolean;
  isBriefed: boolean;
  busy: boolean;
}

/** A value, once it has stood for a time. */
function useSettled<Value>(value: Value | undefined, wait: number): Value | undefined {
  const [settled, setSettled] = useState<Value>();
  useEffect(() => {
    if (value === undefined) return setSettled(undefined);
    const timer = setTimeout(setSettled, wait, value);
    return () => clearTimeout(timer);
  }, [value]);
  return settled === value ? value : undefined;
}

const withoutCapacities = (briefs: Brief[] = []): unknown =>
  briefs.map((brief) => ({ ...brief, options: { ...brief.options, capacity: undefined } }));

export function useComparison({ explore, model }: Settings): Work {
  const { curves, set, until, quantity, watch, measures, capacity, capacities } = explore;
  const modelText = curves.some((curve) => curve.model === EDITED_MODEL) ? model.text : undefined;
  const input = useMemo(() => {
    const held = curves.flatMap(({ fit }) =>
      sentFits.has(fit?.key) ? [[fit?.key, sentFits.get(fit?.key)?.json]] : [],
    );
    return { curves, set, until, quantity, watch, measures, modelText, fits: Object.fromEntries(held) };
  }, [curves, set, until, quantity, watch, measures, modelText]);
  const quick = useTask("compareModels", input);
  const { done } = quick;
  const comparison = useMemo(() => done && comparisonOf(done.input, done.output.curves), [done]);
  const isCurrent = done?.input === input;
  const isLate = useSettled(isCurrent ? undefined : done, LATE_MS) !== undefined;
  const limits = useMemo(
    () => limitsOf(comparison, explore),
    [comparison, capacity, capacities, explore.isAnyPrevalence],
  );
  const briefs = useMemo(() => (comparison ? briefsOf(comparison, limits) : []), [limits]);

  const wanted = useSteady({
    briefs: briefs.filter(({ fit }) => fit !== undefined || done?.input.measures.length),
    fits: done?.input.fits,
  });
  const isWanted = wanted.briefs.length > 0;
  const asked = useSettled(isWanted ? wanted : undefined, PAUSE_MS);
  const slow = useTask("runBriefs", asked);
  const isBriefed = !isWanted || (isCurrent && isSame(slow.done?.input, wanted));
  const briefings = useMemo(
    () =>
      slow.done?.output.map((own, index) => ({ ...own, places: slow.done?.input.briefs[index].places ?? [] })) ?? [],
    [slow.done],
  );
  // No band depends on a capacity.
  const bandsHold = isSame(withoutCapacities(slow.done?.input.briefs), withoutCapacities(wanted.briefs));
  const drawn = useMemo(() => {
    const models: Work["drawn"] = [];
    for (const { places, result } of bandsHold ? briefings : [])
      places.forEach(
        (place, index) => (models[place] = result?.models[index].draws ? result.models[index] : undefined),
      );
    return models;
  }, [bandsHold && briefings]);
  const failure = asked && !slow.busy ? slow.failure : undefined;
  return {
    ...{ comparison, limits, briefs, drawn, isBriefed },
    catalogue: done?.output.catalogue ?? [],
    briefings: isWanted ? briefings : NONE,
    progress: slow.busy ? slow.progress : undefined,
    fault: (quick.failure ?? failure)?.message,
    isLate: isLate || (!isCurrent && !quick.busy),
    busy: quick.busy || (isCurrent && !isBriefed && !failure),
  };
}
