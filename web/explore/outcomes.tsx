import type { JSX } from "preact";
import { Picker, plainChoices } from "../parts/choice-fields.tsx";
import { Icon } from "../parts/icon.tsx";
import { Fault } from "../parts/messages.tsx";
import { EDITED_MODEL } from "../model/settings.ts";
import { capacityFor, type Comparison } from "./comparison.ts";
import type { ControlProps } from "./control-props.ts";
import { withModel, withoutCurve } from "./curve-list.ts";
import { readingsOf } from "./figure-words.ts";
import { inPlanWords, notesOn, overridesOf } from "./remarks.ts";
import { MOST_CURVES, type Explore } from "./settings.ts";

type OutcomeProps = ControlProps & { comparison: Comparison };

/** One model's name and assumption, with what it implies. */
function Outcome({ explore, change, work, comparison, place }: OutcomeProps & { place: number }): JSX.Element {
  const { curves } = explore;
  const curve = comparison.curves[place];
  const { name, description, solved, fault } = curve;
  const notes = notesOn(comparison, place);
  const readings =
    solved &&
    readingsOf(solved, {
      calendar: comparison.calendar,
      capacity: capacityFor(comparison, curve, work.limits),
      drawn: work.drawn[place],
      isNamed: comparison.curves.some((other) => other.solved?.gauge?.label !== "people infected" && other.solved),
    });
  const setApart = (): void =>
    change({ curves: curves.map((own, index) => (index === place ? { ...own, apart: true } : own)) });
  return (
    <li class="outcome" style={{ "--pen": `var(--chart-series-${place})` }}>
      <div>
        <h2>{name}</h2>
        <p class="hint">{description}</p>
      </div>
      <Fault>{fault && `${curves.length > 1 ? `${name}: ` : ""}${inPlanWords(fault)}`}</Fault>
      {readings && (
        <dl>
          {readings.map(([label, figure, ...asides]) => (
            <div>
              <dt>{label}</dt>
              <dd>
                <b>{figure}</b>
                {asides.map((aside) => aside && <span>{aside}</span>)}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {notes.length > 0 && (
        <p class="notice">
          {notes.join(" ")}
          {overridesOf(comparison, place).some(({ isShared }) => isShared) && (
            <span class="offers">
              <button type="button" onClick={setApart}>
                Use the file's values
              </button>
            </span>
          )}
        </p>
      )}
      {curves.length > 1 && (
        <button
          type="button"
          class="quiet"
          aria-label={`Remove ${name}`}
          title="Remove"
          onClick={() => comparison.input.curves === curves && change(withoutCurve(explore, place))}
        >
          <Icon name="close" />
        </button>
      )}
    </li>
  );
}

/** The first fit's values. One with drift has an R0 and first cases that mean nothing without its course. */
function fittedValues({ input, curves }: Comparison): Explore["set"] {
  const place = input.curves.findIndex(({ fit }) => fit);
  const { recipe, solved } = curves[place] ?? {};
  const lasting = solved?.summary.noShares ? ["infectiousPeriod"] : ["infectiousPeriod", "population"];
  const values = Object.entries(recipe?.values ?? {}).filter(([name]) => lasting.includes(name));
  return input.curves[place]?.fit?.estimates ?? Object.fromEntries(values);
}

export function Outcomes(props: OutcomeProps): JSX.Element {
  const { explore, change, work, comparison } = props;
  return (
    <section class="card">
      <ul class="outcomes">
        {comparison.curves.map((_, place) => (
          <Outcome {...props} place={place} />
        ))}
      </ul>
      {explore.curves.length < MOST_CURVES && (
        <Picker
          label="Model to add"
          action="Add model"
          choices={[...plainChoices(work.catalogue), [EDITED_MODEL, "the model in the editor"]]}
          first="seir"
          onChange={(model) => change(withModel(explore, model, fittedValues(comparison)))}
        />
      )}
    </section>
  );
}
