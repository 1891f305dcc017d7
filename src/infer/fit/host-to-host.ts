import { notice, noticed } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatRoughly } from "../../errors/wording.ts";
import { fromModelDocument } from "../../model/model-document.ts";
import { rolesOf } from "../../model/roles.ts";
import { reproduction } from "../../solve/reproduction.ts";
import { bestValues } from "./fitted-model.ts";
import type { Fit } from "./result.ts";

/** A fit whose R0 is per generation of a longer cycle, with the number from host to host beside it. */
export function withHostToHost(fit: Fit): Fit {
  const R0 = fit.outcomes?.R0;
  // Reading a model back takes longer than a quick fit, and a cycle needs two flows of infection with two sources.
  const sources = Object.values(
    (fit.definition.flows ?? {}) as Record<string, { rate?: unknown; from?: string; to?: unknown }>,
  );
  if (!fit.outcomes || !R0 || sources.filter(({ rate, from, to }) => rate && from && to).length < 2) return fit;
  const model = fromModelDocument(fit.definition);
  if (rolesOf(model).transmissions.length < 2 || model.strata) return fit;
  const { generationsInCycle: steps } = reproduction(model, bestValues(model, fit).parameters);
  if (steps === undefined) return fit;
  const raised = (end: number | null): number | null => (end === null ? null : end ** steps);
  const hostToHostR0 = { estimate: R0.estimate ** steps, lower: raised(R0.lower), upper: raised(R0.upper) };
  const message =
    `R0${fit.drift?.rt ? ", Rt" : ""} and the generation time, also as ${option("generationTime")}, are per generation, and it takes ${steps} to get from host to host. ` +
    `One host leads to ${formatRoughly(hostToHostR0.estimate)} more.`;
  return {
    ...fit,
    outcomes: { ...fit.outcomes, hostToHostR0 },
    ...noticed([...fit.concerns, notice("assumed", "per-generation", message, { generationsInCycle: steps })]),
  };
}
