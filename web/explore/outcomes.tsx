import type { JSX } from "preact";
import { formatNumber, formatPercent } from "../../src/errors/wording.ts";
import { formatCell } from "../../src/report/cell.ts";
import type { SimulationSummary } from "../../src/solve/simulate.ts";
import { Icon } from "../parts/icon.tsx";
import { Fault } from "../parts/messages.tsx";
import type { Compared } from "./compare-models.ts";

interface OutcomeProps {
  curve: Compared;
  color: number;
  capacity?: number;
  days: boolean;
  onRemove?(): void;
}

function figuresOf(summary: SimulationSummary, { capacity, days }: OutcomeProps): [string, number | null, string][] {
  const { R0, generationTime, peak, peakTime, finalSize, population } = summary;
  const share = (count: number | null): string =>
    count === null || !population || summary.noShares ? "" : `${formatPercent(count / population)} of people`;
  const time = generationTime === null ? "" : `generation time ${formatNumber(generationTime)}`;
  const { hostToHostR0 } = summary;
  return [
    ["R0", R0, hostToHostR0 === undefined ? time : `per generation; ${formatNumber(hostToHostR0)} from host to host`],
    ["Peak", peak, peak !== null && capacity ? `${formatPercent(peak / capacity)} of capacity` : share(peak)],
    [days ? "Day of peak" : "Time of peak", peakTime, ""],
    ["Final size", finalSize, share(finalSize)],
  ];
}

/** One model's name and assumption, with what it implies. */
export function Outcome(props: OutcomeProps): JSX.Element {
  const { curve, color, onRemove } = props;
  const { name, description, solved, fault } = curve;
  return (
    <li class="outcome" style={{ "--pen": `var(--chart-series-${color})` }}>
      <div>
        <h2>{name}</h2>
        <p class="hint">{description}</p>
      </div>
      <Fault>{fault}</Fault>
      {solved && (
        <dl>
          {figuresOf(solved.summary, props).map(([label, value, aside]) => (
            <div>
              <dt>{label}</dt>
              <dd>
                <b>{formatCell(value)}</b>
                <span>{aside}</span>
              </dd>
            </div>
          ))}
        </dl>
      )}
      {onRemove && (
        <button type="button" class="quiet" aria-label={`Remove ${name}`} title="Remove" onClick={onRemove}>
          <Icon name="close" />
        </button>
      )}
    </li>
  );
}
