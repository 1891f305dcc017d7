// Which of a hospital model's shares and times the series of a fit can tell.
import { careParameters, hasCare, routeTo } from "../../model/care.ts";
import type { Model } from "../../model/model.ts";

export interface CarePlan {
  /** For each series, whether the model's own shares lie between infection and it, so that it needs none of its own. */
  gated: boolean[];
  /** The series nearest to infection. Its share sets the number of infections. */
  anchor: number;
  /** For each series, the parameter that sets its size against those before it: a share, or else a level's stay. */
  owned: (string | undefined)[];
  /** The series, from the anchor on. */
  order: number[];
  shares: string[];
  /** Whether some series has all its shares given, and so says how many were infected. */
  isAnchored: boolean;
  /** Of the parameters that could be estimated, those that no series speaks of. */
  untold: string[];
}

/**
 * Each series fixes one share, the first on the way to it that no other series has fixed. A time shows only in the lag
 * between two series. `open` are the parameters that could be estimated. Undefined for a model without severe cases.
 */
export function planCare(
  model: Model,
  observes: readonly string[],
  open: readonly string[],
  isGiven: (name: string) => boolean,
  { free, knowsPopulation }: { free: readonly string[]; knowsPopulation: boolean },
): CarePlan | undefined {
  if (!hasCare(model)) return undefined;
  const { shares, times } = careParameters(model, isGiven);
  const routes = observes.map((name) => routeTo(model, name, isGiven));
  const gates = routes.map((route) => route.gates.filter((name) => shares.includes(name)));
  const order = [...routes.keys()].sort(
    (a, b) => gates[a].length - gates[b].length || routes[a].acting.size - routes[b].acting.size,
  );
  const owned: CarePlan["owned"] = routes.map(() => undefined);
  for (const index of order) {
    const stays = index === order[0] ? [] : routes[index].stays.filter((name) => times.includes(name));
    owned[index] = [...gates[index], ...stays].find((name) => open.includes(name) && !owned.includes(name));
  }
  const isTold = (name: string): boolean =>
    shares.includes(name)
      ? owned.includes(name) && (knowsPopulation || name !== owned[order[0]])
      : !times.includes(name) ||
        owned.includes(name) ||
        (routes.some(({ acting }) => acting.has(name)) && !routes.every(({ acting }) => acting.has(name)));
  return {
    gated: gates.map(({ length }) => length > 0),
    anchor: order[0],
    owned,
    order,
    shares,
    isAnchored: gates.some((own) => own.length > 0 && !own.some((name) => open.includes(name))),
    untold: open.filter((name) => !isTold(name) && !free.includes(name)),
  };
}
