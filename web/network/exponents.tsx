import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { countOf, formatNumber } from "../../src/errors/wording.ts";
import type { ExponentSpread } from "../../src/network/exponent-summary.ts";
import type { NetworkResult } from "../../src/network/simulate-network.ts";
import type { NetworkSweepResult } from "../../src/network/sweep-network.ts";
import type { Chart } from "../../src/report/chart.ts";
import { incidenceChart } from "../../src/report/views/network-charts.ts";
import { exponentSweepChart } from "../../src/report/views/network-sweep.ts";
import { Facts } from "../parts/blocks.tsx";
import { ChartFigure } from "../parts/chart.tsx";
import { ProgressBar } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { networkOrigin } from "./origin.ts";
import type { Results } from "./use-results.ts";

function describe({ mean, sd }: ExponentSpread): string {
  return sd === null ? formatNumber(mean) : `${formatNumber(mean)} (sd ${formatNumber(sd, 2)} between runs)`;
}

function ExponentFacts({ result: { exponents } }: { result: NetworkResult }): JSX.Element {
  if (!exponents) return <p class="hint">No run had enough steps with new infections to fit.</p>;
  return (
    <>
      <Facts
        items={[
          ["γ, the exponent of I", describe(exponents.gamma)],
          ["κ, the exponent of S", describe(exponents.kappa)],
        ]}
      />
      <p class="hint">Means of {countOf(exponents.runs, "run")}. Mass action has γ = κ = 1.</p>
    </>
  );
}

/** γ against the number of long edges, with the present graph marked. */
function ClimbFigure({ sweep, result }: { sweep: NetworkSweepResult; result: NetworkResult }): JSX.Element {
  const chart = useMemo((): Chart => {
    const { marks, ...rest } = exponentSweepChart(sweep, "gamma");
    const [x, y] = [result.settings.longEdges ?? null, result.exponents?.gamma.mean ?? null];
    return {
      ...rest,
      title: "γ as long edges are added",
      x: { label: "Long edges" },
      marks: [...marks, { type: "points", name: "this graph", color: 1, opacity: 1, radius: 6, x: [x], y: [y] }],
    };
  }, [sweep, result]);
  return <ChartFigure chart={chart} />;
}

export function Exponents({
  fitted,
  swept,
  pending,
  progress,
  outdated,
}: Results & { outdated: boolean }): JSX.Element {
  const result = fitted?.output;
  const regressions = useMemo(
    () => result && result.settings.longEdges === undefined && incidenceChart(result),
    [result],
  );
  return (
    <section
      class="card stack exponents"
      data-outdated={outdated || undefined}
      data-pending={pending.fitted || undefined}
    >
      <h2>
        New infections = c · I<sup>γ</sup> · S<sup>κ</sup>
      </h2>
      {fitted && (
        <MadeFrom origin={() => networkOrigin(fitted.input, fitted.output.settings, swept?.input)}>
          <ExponentFacts result={fitted.output} />
          {swept && (
            <div data-pending={pending.swept || undefined}>
              <ClimbFigure sweep={swept.output} result={fitted.output} />
            </div>
          )}
          {regressions && <ChartFigure chart={regressions} />}
        </MadeFrom>
      )}
      {(pending.fitted || pending.swept) && <ProgressBar label="Running" progress={progress} />}
    </section>
  );
}
