import type { JSX } from "preact";
import { Refusal } from "../parts/messages.tsx";
import { Worded } from "../parts/worded.tsx";
import type { Cases } from "./read-cases.ts";
import { ALL_REGIONS } from "./request.ts";
import type { CaseFiles } from "./use-case-files.ts";

interface CardProps {
  cases: Cases;
  previous: CaseFiles["previous"];
  onRegion(region: string): void;
}

/** Why the file cannot be read as the form stands, with the ways on. */
export function ChoiceCard({ cases: { refusal, choices }, previous, onRegion }: CardProps): JSX.Element | null {
  if (!refusal) return null;
  return (
    <Refusal about={refusal.message} look="card welcome">
      <h2>{refusal.option ? "A choice is needed" : "It cannot be read this way"}</h2>
      <p>
        <Worded text={refusal.message} />
      </p>
      <div class="buttons">
        {refusal.option === "region" && choices.regions.length > 1 && (
          <button type="button" class="primary" onClick={() => onRegion(ALL_REGIONS)}>
            Rank all {choices.regions.length} regions
          </button>
        )}
        {previous && (
          <button type="button" onClick={previous.restore}>
            Return to {previous.name}
          </button>
        )}
      </div>
    </Refusal>
  );
}
