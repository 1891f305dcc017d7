// The calls of `scenario` that stand for the page. Curves share one wherever a single command can run them.
import { listWords } from "../../src/errors/wording.ts";
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import type { ScenarioOptions } from "../../src/study/scenario/options.ts";
import { isSame } from "../link/same.ts";
import { stepOf } from "./calendar.ts";
import type { Compared } from "./compare-models.ts";
import { inForce, isComparable, type Comparison, type Limit } from "./comparison.ts";
import type { ModelSource } from "./open-model.ts";
import type { Curve } from "./settings.ts";

/** The draws are the same on every visit, and in the command. */
const SEED = 1;

export interface Brief {
  /** The places of its curves. */
  places: number[];
  /** The key of a saved fit, or else the models. */
  fit?: string;
  sources: ModelSource[];
  file: Scenarios;
  options: Omit<ScenarioOptions, "capacity"> & { capacity?: (number | Record<string, number>)[] };
}

/** A curve's scenario file. Where the fit itself cannot speak, the file says what the values are. */
export function fileOf({ fit }: Curve, { recipe, fit: found }: Compared): Scenarios | undefined {
  if (!fit || !recipe?.source) return recipe?.file;
  const changed = found?.changed.length ? `, with ${listWords(found.changed)} changed by hand` : "";
  const doubt = fit.supported === false ? " The data do not support this model." : "";
  const description = `The best estimates of a fit${fit.source ? ` to ${fit.source}` : ""}${changed}, without its uncertainty or its cautions.${doubt}`;
  return { ...recipe.file, description };
}

function capacitiesFor(
  comparison: Comparison,
  curve: Compared,
  [watched, ...others]: Limit[],
): Brief["options"]["capacity"] {
  const { level } = curve.solved ?? {};
  const named = others.flatMap((limit): Record<string, number>[] => {
    const name = limit.key ?? (level?.label === limit.label ? level.name : undefined);
    const value = inForce(limit);
    return name !== undefined && value && curve.watchables.some(([own]) => own === name) ? [{ [name]: value }] : [];
  });
  const own = isComparable(comparison, curve) ? inForce(watched) : undefined;
  return own === undefined ? named : [own, ...named];
}

function briefOf(comparison: Comparison, place: number, limits: Limit[]): Brief | undefined {
  const { input, curves, calendar } = comparison;
  const { recipe, solved } = curves[place];
  const file = fileOf(input.curves[place], curves[place]);
  if (!recipe || !file || !solved?.gauge) return undefined;
  const { model, source, values, from, until } = recipe;
  // A model alone counts from its own start and in its own unit, and would misname the times of numbered data.
  const isMisnamed =
    calendar.end === undefined
      ? calendar.unit !== curves[place].unit && input.curves.some(({ fit }) => fit)
      : !calendar.dated;
  if (source && isMisnamed) return undefined;
  const every = stepOf(calendar, input.until);
  const options = {
    ...(source ? { parameters: values } : { models: [model], seed: SEED }),
    watch: solved.gauge.name,
    capacity: capacitiesFor(comparison, curves[place], limits),
    from: source ? from : undefined,
    until,
    every: every === 1 ? undefined : every,
  };
  const fit = source ? undefined : input.curves[place].fit?.key;
  return { places: [place], fit, sources: source ? [source] : [], file, options };
}

/** One command gives a value to every model that has the parameter, and takes no two of one name or of unlike units. */
function canJoin({ curves }: Comparison, group: Brief, next: Brief): boolean {
  const shared = ({ fit, file, options }: Brief): unknown => [fit, file, { ...options, parameters: 0, models: 0 }];
  const values = { ...group.options.parameters, ...next.options.parameters };
  const members = [...group.places, ...next.places].map((place) => curves[place]);
  const isKept = ({ recipe, solved }: Compared): boolean =>
    Object.keys(values).every(
      (name) => !Object.hasOwn(solved?.parameters ?? {}, name) || recipe?.values[name] === values[name],
    );
  const names = new Set(members.map(({ recipe }) => recipe?.model));
  const units = new Set(members.flatMap(({ unit }) => unit ?? []));
  return (
    isSame(shared(group), shared(next)) && units.size < 2 && names.size === members.length && members.every(isKept)
  );
}

export function briefsOf(comparison: Comparison, limits: Limit[]): Brief[] {
  const groups: Brief[] = [];
  for (const place of comparison.curves.keys()) {
    const next = briefOf(comparison, place, limits);
    const group = next && groups.find((other) => canJoin(comparison, other, next));
    if (next && !group) groups.push(next);
    if (!next || !group) continue;
    const { models, parameters } = next.options;
    group.places.push(place);
    group.sources.push(...next.sources);
    if (models) group.options.models = [...(group.options.models ?? []), ...models];
    if (parameters) group.options.parameters = { ...group.options.parameters, ...parameters };
  }
  return groups;
}
