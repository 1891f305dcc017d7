import type { Model } from "../../model/model.ts";
import { rolesOf, zeroTest } from "../../model/roles.ts";
import type { Process } from "./process.ts";

/** What it takes for a random outbreak to be over. */
export interface Ending {
  /** The compartments that must be empty. None if the model has no such end, as where nobody ever leaves one. */
  compartments: string[];
  /** The places in the process's state that are then all 0. */
  places: number[];
  /** Whether infection can come from outside. */
  hasImports: boolean;
  /** Whether an outbreak can be over, and then stays so. */
  isFinal: boolean;
  /** Whether a flow, compartment or defined value is then sure to be 0 for good. */
  silences(name: string): boolean;
}

/** Whether a model has no infected compartments, or one that nobody leaves, as in a renewal equation. */
export function endsNowhere(model: Model): boolean {
  const { infected } = rolesOf(model);
  return infected.length === 0 || infected.some((name) => !model.flows.some(({ from }) => from === name));
}

export function endingOf(model: Model, { infected, open }: Process, fixed: Readonly<Record<string, number>>): Ending {
  const names = rolesOf(model).infected;
  const canEnd = !endsNowhere(model);
  // Those who have left a compartment can still act through `recent`.
  const recents = open.variables.flatMap(({ type, compartment }, place) =>
    type === "recent" && infected.includes(compartment) ? place : [],
  );
  const isZero = zeroTest(model, fixed);
  const emptied = new Set(names);
  const stops = (name: string): boolean => isZero({ name }, (compartment) => !emptied.has(compartment));
  const hasImports = model.flows.some((flow) => flow.to.some((to) => emptied.has(to.compartment)) && !stops(flow.name));
  const isFinal = canEnd && !hasImports;
  return {
    compartments: canEnd ? names : [],
    places: [...infected, ...recents],
    hasImports,
    isFinal,
    silences: (name) => isFinal && stops(name),
  };
}
