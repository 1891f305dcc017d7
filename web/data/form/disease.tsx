import type { JSX } from "preact";
import { diseases, type Interval } from "../../../src/model/diseases.ts";
import { Select } from "../../parts/choice-fields.tsx";
import { diseaseIn, generationIn } from "../timings.ts";
import { bind, type FormProps } from "./binding.ts";

function Default(props: { what: string; interval: Interval; instead?: string | false }): JSX.Element {
  const { what, interval, instead } = props;
  const text = `${what} ${interval.mean} days, sd ${interval.sd}`;
  return (
    <li>
      {instead ? <s>{text}</s> : text} ({interval.source}).{instead && ` ${instead}`}
    </li>
  );
}

/** The choice of a disease, with what it sets and what the user has put in its place. */
export function DiseaseField(form: FormProps): JSX.Element {
  const { analysis, clock, cases } = form;
  const disease = diseaseIn(analysis);
  const { generationTime, generationSd, from } = generationIn(analysis, clock);
  const own = from === "period" ? "infectious period" : "generation time";
  const generation = [
    generationTime !== undefined &&
      `Your ${own} replaces the mean${generationSd === undefined ? ", and the sd is scaled to it" : ""}.`,
    generationSd !== undefined && "Your sd replaces that one.",
  ];
  const isLevel = cases.series?.kind === "prevalence";
  return (
    <>
      <Select<string>
        {...bind(form, "disease")}
        choices={diseases.map(({ name, title }) => [name, title])}
        unset="Other or unknown"
      />
      {disease && (
        <ul class="hint defaults">
          <Default
            what="Generation time"
            interval={disease.generation}
            instead={generation.filter(Boolean).join(" ")}
          />
          <Default
            what="Incubation, as the least delay to a count,"
            interval={disease.incubation}
            instead={
              analysis.delay !== undefined ? "Your delay replaces it." : isLevel && "It applies only to new cases."
            }
          />
        </ul>
      )}
    </>
  );
}
