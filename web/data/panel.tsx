import type { ComponentChildren, JSX, Ref } from "preact";
import { useState } from "preact/hooks";
import { listWords } from "../../src/errors/wording.ts";
import type { Model } from "../../src/model/model.ts";
import { isSame } from "../link/same.ts";
import { fieldLabels } from "../parts/field-labels.ts";
import { afterReading } from "./belongings.ts";
import type { FormProps } from "./form/binding.ts";
import { KnowledgeForm } from "./form/knowledge.tsx";
import { ModelsForm } from "./form/models.tsx";
import { ReadingForm } from "./form/reading.tsx";
import type { Cases } from "./read-cases.ts";
import type { DataSettings, ReadingSettings } from "./settings.ts";
import { clockOf } from "./timings.ts";

type Change = (changes: Partial<DataSettings>) => void;

export interface ReadingChoice {
  choose(reading: ReadingSettings): void;
  /** Says what the last choice cleared, with the way to keep it. */
  notice: ComponentChildren;
}

/** Changes what is read, and leaves behind what was true only of the earlier choice. */
export function useReadingChoice(data: DataSettings, cases: Cases | undefined, change: Change): ReadingChoice {
  const [last, setLast] = useState<{ left: string[]; cleared: DataSettings; kept: DataSettings }>();
  const choose = (wanted: ReadingSettings): void => {
    const { left, ...parts } = afterReading(data, wanted, cases?.series ? cases.settings : undefined);
    setLast({ left, cleared: { ...data, ...parts }, kept: { ...data, reading: wanted } });
    change(parts);
  };
  const notice = last && last.left.length > 0 && isSame(last.cleared, data) && (
    <p class="notice" role="status">
      Cleared, as given for the earlier choice: {listWords(last.left.map((name) => `“${name}”`))}.
      <span class="offers">
        <button type="button" onClick={() => change(last.kept)}>
          Use here too
        </button>
      </span>
    </p>
  );
  return { choose, notice };
}

interface PanelProps {
  data: DataSettings;
  change: Change;
  cases: Cases;
  choice: ReadingChoice;
  populations?: File;
  onPopulations(file?: File): void;
  own?: Model;
  frame: Ref<HTMLDivElement>;
  children: ComponentChildren;
}

/** The whole form. */
export function Panel({ data, change, cases, choice, own, frame, children, ...populations }: PanelProps): JSX.Element {
  const { reading, analysis } = data;
  const form: FormProps = {
    analysis,
    set: (changes) => change({ analysis: { ...analysis, ...changes } }),
    cases,
    clock: clockOf(cases.series ?? cases.regions?.[0], analysis),
  };
  const onChange = (population?: number): void => change({ reading: { ...reading, population } });
  return (
    <div class="panel" tabIndex={-1} ref={frame}>
      <ReadingForm {...{ reading, cases, ...populations }} onChange={choice.choose}>
        {choice.notice}
      </ReadingForm>
      <KnowledgeForm
        {...form}
        population={{ label: fieldLabels.population, value: reading.population, onChange, onClear: onChange }}
        onPopulations={populations.onPopulations}
      />
      {!cases.regions && <ModelsForm {...form} own={own} />}
      {children}
    </div>
  );
}
