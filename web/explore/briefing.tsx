import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { listWords } from "../../src/errors/wording.ts";
import { Blocks } from "../parts/blocks.tsx";
import { Select } from "../parts/choice-fields.tsx";
import { useHeldBox } from "../parts/held-boxes.tsx";
import { Icon } from "../parts/icon.tsx";
import { Cautions, Fault, Outdated, ProgressBar } from "../parts/messages.tsx";
import { saveFile } from "../parts/save.ts";
import type { Comparison } from "./comparison.ts";
import { inPlanWords } from "./remarks.ts";
import { PLAN } from "./scenario-file.ts";
import type { Work } from "./use-comparison.ts";

const WITHOUT_UNCERTAINTY = "This leaves out the fit's uncertainty, which could reverse it.";

interface BriefingProps {
  work: Work;
  comparison: Comparison;
  /** The cautions that the page has already given. */
  said: string[];
}

/** The conclusion and the table of `epikin scenario`, and its page to download. */
export function BriefingCard({ work, comparison, said }: BriefingProps): JSX.Element {
  const { briefings, briefs, isBriefed, progress } = work;
  const [chosen, setChosen] = useState(0);
  const isHeldUp = useHeldBox();
  const namesAt = (places: number[]): string =>
    listWords(places.flatMap((place) => comparison.curves[place]?.name ?? []));
  const index = chosen < briefings.length ? chosen : 0;
  const { result, conclusion, blocks, html, fault, places = [] } = briefings.at(index) ?? {};
  const isUnsure = places.some((place) => comparison.curves[place]?.fit && comparison.curves[place].recipe?.source);
  const cautions = (result?.concerns ?? [])
    .filter(({ severity, message }) => severity !== "note" && (blocks || !message.includes(PLAN)))
    .map(({ message }) => inPlanWords(message))
    .filter((message) => !said.some((other) => other.endsWith(message) || message.endsWith(other)));
  const left = comparison.curves.flatMap(({ solved }, place) =>
    solved && !briefs.some((brief) => brief.places.includes(place)) ? place : [],
  );
  return (
    <section class="card stack briefing" aria-label="Briefing">
      <header>
        <h2>{comparison.input.measures.length > 0 ? "Briefing" : "Outlook"}</h2>
        {html !== undefined && (
          <button
            type="button"
            class="primary"
            disabled={!isBriefed}
            onClick={() => isHeldUp() || saveFile("briefing.html", html, "text/html")}
          >
            <Icon name="download" />
            Download the briefing
          </button>
        )}
      </header>
      {briefings.length > 1 ? (
        <Select
          label="Briefing on"
          value={String(index)}
          choices={briefings.map((own, place) => [String(place), namesAt(own.places)])}
          onChange={(place) => setChosen(Number(place))}
        />
      ) : (
        places.length > 0 && places.length < comparison.curves.length && <p class="hint">On {namesAt(places)}.</p>
      )}
      {!isBriefed && !work.fault && (progress || briefings.length === 0) && (
        <ProgressBar label="Working it out" progress={progress} />
      )}
      {briefings.length > 0 && (
        <Outdated why={!isBriefed && "This is for the earlier settings, and is being worked out again."}>
          <Fault>{isBriefed && fault && inPlanWords(fault)}</Fault>
          {conclusion && <p class="conclusion">{isUnsure ? `${WITHOUT_UNCERTAINTY} ${conclusion}` : conclusion}</p>}
          <Cautions items={cautions} />
          {blocks && <Blocks blocks={blocks} />}
          {result && !blocks && <p class="hint">Add a measure for a briefing to download.</p>}
        </Outdated>
      )}
      {left.length > 0 && (
        <p class="hint">
          There is no briefing on {namesAt(left)}. It needs a value to watch, and with numbered data it needs the fit
          itself, unchanged.
        </p>
      )}
    </section>
  );
}
