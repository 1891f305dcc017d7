import type { JSX } from "preact";
import { Check, Group, TextField } from "../parts/choice-fields.tsx";
import { fieldLabels as labels } from "../parts/field-labels.ts";
import { NumberField, Slider } from "../parts/number-fields.tsx";
import type { ControlProps } from "./graph-controls.tsx";
import { MOST_NODES } from "./size.ts";

const SHARE = { share: true, limits: { min: 0, max: 1 } };
const STEPS = { count: true, limits: { min: 1, max: 100_000, whole: true } };

type Share = "transmission" | "recovery" | "waning" | "initialImmune";
type Optional = "initialFraction" | "initialCluster" | "replaySteps";

/** The epidemic and its runs. `replaying` says that steps are cut from a record of contacts. */
export function EpidemicControls({ network, change, replaying }: ControlProps & { replaying: boolean }): JSX.Element {
  const share = (name: Share, max: number, step: number): JSX.Element => (
    <Slider
      label={labels[name]}
      {...SHARE}
      range={{ min: 0, max, step }}
      value={network[name] ?? 0}
      onChange={(value) => change({ [name]: value })}
    />
  );
  const optional = (name: Optional): { value: number | undefined; onChange(value: number): void; onClear(): void } => ({
    value: network[name],
    onChange: (value) => change({ [name]: value }),
    onClear: () => change({ [name]: undefined }),
  });
  const nodes = (name: "initialNodes" | "immuneNodes"): JSX.Element => (
    <TextField
      label={labels[name]}
      value={network[name]}
      placeholder={network.graph === "file" ? "names, with commas" : "such as 0, 1, 2"}
      onChange={(text) => change({ [name]: text })}
    />
  );
  const isChosen = (network.initialFraction ?? network.initialCluster ?? network.initialNodes) !== undefined;
  return (
    <>
      <Group title="Chances in each step">
        {share("transmission", 1, 0.01)}
        {share("recovery", 0.5, 0.005)}
        {share("waning", 0.1, 0.001)}
      </Group>
      <Group title="At the start">
        {share("initialImmune", 0.9, 0.01)}
        {nodes("immuneNodes")}
        <details>
          <summary>First cases: {isChosen ? "your choice" : "1 in 1,000, at least one"}</summary>
          <NumberField label={labels.initialFraction} {...SHARE} {...optional("initialFraction")} />
          {network.initialFraction !== undefined && (
            <Check
              label={labels.atLeastOneCase}
              checked={network.atLeastOneCase}
              onChange={(atLeastOneCase) => change({ atLeastOneCase })}
            />
          )}
          <NumberField
            label={labels.initialCluster}
            count
            limits={{ min: 1, max: MOST_NODES, whole: true }}
            {...optional("initialCluster")}
          />
          {nodes("initialNodes")}
        </details>
      </Group>
      <Group title="Experiment">
        {replaying ? (
          <NumberField key="replay" label={labels.steps} placeholder="all" {...STEPS} {...optional("replaySteps")} />
        ) : (
          <NumberField label={labels.steps} {...STEPS} value={network.steps} onChange={(steps) => change({ steps })} />
        )}
        <NumberField
          label={labels.runs}
          count
          limits={{ min: 1, max: 1e6, whole: true }}
          value={network.runs}
          onChange={(runs) => change({ runs })}
        />
        <NumberField
          label={labels.seed}
          limits={{ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true }}
          value={network.seed}
          onChange={(seed) => change({ seed })}
        />
      </Group>
    </>
  );
}
