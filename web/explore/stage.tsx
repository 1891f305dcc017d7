import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ChartLayout } from "../../src/report/svg/layout.ts";
import { Check, Segments } from "../parts/choice-fields.tsx";
import { capitalised, comparisonChart, reportCharts } from "./comparison-chart.ts";
import { inForce, withLimit, type Comparison } from "./comparison.ts";
import type { ControlProps } from "./control-props.ts";
import { CapacityHandle, MeasureHandles } from "./handles.tsx";
import type { MeasureContext } from "./measure-form.tsx";
import { withMeasure } from "./plan-controls.tsx";
import type { Explore } from "./settings.ts";
import { StackedChart } from "./stacked-chart.tsx";

type Choice = [Explore["quantity"] | "watch", string];

/** The first is called "Infected" only if that is what every model's prevalence counts. */
function quantitiesOf({ curves }: Comparison, watch?: string): Choice[] {
  const labels = [...new Set(curves.flatMap(({ solved }) => solved?.level?.label ?? []))];
  const isInfected = curves.every(({ solved }) => solved?.level?.isInfections ?? true);
  return [
    ["prevalence", isInfected ? "Infected" : labels.length === 1 ? capitalised(labels[0]) : "Observed"],
    ["incidence", "New"],
    ["cumulative", "Total"],
    ...(watch === undefined ? [] : [["watch", watch] satisfies Choice]),
  ];
}

/** The charts, with the things to drag on them. A fit's first series stands above the main chart. */
export function Stage(props: ControlProps & { comparison: Comparison; context: MeasureContext }): JSX.Element {
  const { explore, change, work, comparison, context } = props;
  const { measures, quantity, watch, log } = explore;
  const { drawn, limits } = work;
  const isGauged = comparison.curves.some(
    ({ solved }) => solved?.curve && solved.curve.label === comparison.gauge?.label,
  );
  const capacity = isGauged ? inForce(limits[0]) : undefined;
  const chart = useMemo(
    () => comparisonChart(comparison, drawn, { log, capacity }),
    [comparison, drawn, log, capacity],
  );
  const [first] = useMemo(() => reportCharts(comparison, drawn, log), [comparison, drawn, log]);
  const handles = (layout: ChartLayout): JSX.Element => (
    <>
      {measures.map((measure, row) => (
        <MeasureHandles
          {...{ layout, measure, row }}
          name={measures.length > 1 ? `measure ${row + 1}` : "the intervention"}
          shift={comparison.calendar.shift}
          span={context.span}
          onChange={(next) => change({ measures: measures.with(row, next) })}
        />
      ))}
      {capacity !== undefined && (
        <CapacityHandle {...{ layout, capacity }} onChange={(next) => change(withLimit(explore, limits[0], next))} />
      )}
    </>
  );
  return (
    <>
      {first && <StackedChart chart={first} />}
      <StackedChart key="main" chart={chart} handles={handles}>
        <div class="toolbar">
          <Segments
            label="Quantity"
            value={watch === undefined ? quantity : "watch"}
            choices={quantitiesOf(comparison, watch)}
            onChange={(next) => next !== "watch" && change({ quantity: next, watch: undefined })}
          />
          <Check label="Log scale" checked={log} onChange={(next) => change({ log: next })} />
          {measures.length > 0 && <p class="hint">Drag a bar to move it, or its end to lengthen it.</p>}
          {measures.length < 2 && (
            <button
              type="button"
              onClick={() => change({ measures: measures.length > 0 ? [] : withMeasure(props, context, "reduce") })}
            >
              {measures.length > 0 ? "Remove the intervention" : "Add an intervention"}
            </button>
          )}
        </div>
      </StackedChart>
    </>
  );
}
