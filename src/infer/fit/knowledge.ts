// What is known from outside the data, turned into the settings that it stands for.
import type { Series } from "../../data/series.ts";
import { daysInUnit, unitOfTime } from "../../data/time-unit.ts";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, listWords } from "../../errors/wording.ts";
import { hasCare, routeTo, timesTo } from "../../model/care.ts";
import { diseaseNamed, type Interval } from "../../model/diseases.ts";
import type { Model } from "../../model/model.ts";
import { mainParameter, roleOf } from "../../model/parameter-roles.ts";
import { resolveParameters } from "../../model/parameters.ts";
import { observedNames } from "../../observe/signals.ts";
import { countsSevereCases } from "../../observe/severity.ts";
import type { FitOptions } from "./options.ts";

/** Options with nothing left to look up, and what to say of where they came from. */
export interface Informed<Options> {
  options: Options;
  notices: Notice[];
}

const variationOf = (model: Model): string | undefined =>
  model.parameters.find(({ name }) => roleOf(model, name) === "variation")?.name;

const periodSetIn = (models: readonly Model[], { set = {} }: FitOptions): number | undefined =>
  models.map((model) => set[mainParameter(model, "period") ?? ""]).find((period) => period !== undefined);

function withDisease<Options extends FitOptions>(
  given: Options,
  models: readonly Model[],
  series: readonly Series[],
  days: number,
): Informed<Options> {
  if (given.disease === undefined) return { options: given, notices: [] };
  const { name, title, generation, incubation } = diseaseNamed(given.disease);
  const cite = ({ measure, mean, sd, source }: Interval): string => `${measure} ${mean} days, sd ${sd} (${source})`;
  const options = { ...given, disease: undefined };
  const own = given.generationTime ?? periodSetIn(models, given);
  const used: string[] = [];
  if (own === undefined) options.generationTime = generation.mean / days;
  const chosen = [...Object.keys({ ...given.set, ...given.prior }), ...(given.free ?? [])];
  const hasSpread =
    given.generationSd !== undefined || models.some((model) => chosen.includes(variationOf(model) ?? ""));
  if (!hasSpread) options.generationSd = ((own ?? generation.mean / days) * generation.sd) / generation.mean;
  if (own === undefined) used.push(cite(generation) + (hasSpread ? ", with your sd in place of that" : ""));
  else if (!hasSpread) used.push(`the spread, in proportion, of the ${cite(generation)}`);
  const isCases = (each: Series): boolean => each.kind === "incidence" && !countsSevereCases(each);
  // A model of severe cases has the time until a case comes to light among its own flows.
  const hasOwnDelay = (model: Model): boolean =>
    hasCare(model) && (model.strata?.plain ?? model).flows.some(({ name }) => name === "cases");
  if (!given.delay?.length && series.some(isCases) && !(models.length > 0 && models.every(hasOwnDelay))) {
    const law = `lognormal(${incubation.mean / days}, ${incubation.sd / days})`;
    options.delay = series.map((each) => (isCases(each) ? law : 0));
    used.push(`${cite(incubation)}, as the least delay from infection to report`);
  }
  const converted = days === 1 ? "" : ` They are converted to the data's ${unitOfTime(series[0])}s.`;
  const message =
    used.length > 0
      ? `Defaults for ${title}: ${used.join("; ")}.${converted}`
      : `Nothing is taken from ${option("disease", name)}, since your own settings replace all of its defaults.`;
  return { options, notices: [notice("assumed", "disease-defaults", message, { disease: name })] };
}

/** The spread of the generation time is set in each model that has a parameter for it. Others have their own. */
function withSpread<Options extends FitOptions>(given: Options, models: readonly Model[]): Informed<Options> {
  const { generationSd, set = {} } = given;
  if (generationSd === undefined) return { options: given, notices: [] };
  checkNumber(option("generationSd"), generationSd, { above: 0 });
  const mean = given.generationTime ?? periodSetIn(models, given);
  if (mean === undefined)
    throw new InputError(`${option("generationSd")} is the spread about a mean. Give ${option("generationTime")} too.`);
  const values = { ...set };
  for (const model of models) {
    const parameter = model.parameters.find(({ name }) => name === variationOf(model));
    if (!parameter) continue;
    const { name, min = 0, max = Infinity } = parameter;
    if (Object.hasOwn(set, name))
      throw new InputError(`${option("generationSd")} chooses ${name}, which ${option("set")} also gives. Keep one.`);
    checkNumber(`With a mean of ${formatNumber(mean)}, ${option("generationSd")}`, generationSd, {
      min: min * mean,
      max: max * mean,
    });
    values[name] = generationSd / mean;
  }
  const rigid = models.filter((model) => !variationOf(model)).map(({ name }) => name);
  const subject = rigid.length > 3 ? `${rigid.length} of the models` : listWords(rigid);
  const message = `The spread of the generation time is not applied to ${subject}, where it follows from the model's own laws. The model renewal takes any.`;
  const kind = rigid.length === models.length ? "assumed" : "model";
  return {
    options: { ...given, generationSd: undefined, set: values },
    notices: rigid.length > 0 ? [notice(kind, "own-generation-spread", message, { models: rigid })] : [],
  };
}

/** The mean time from infection to the end of a stay, times this, covers nearly all patients. */
const NEARLY_ALL_PATIENTS = 1.5;

/** Patients who are there when the data begin were infected weeks before, so a model of them has to start that early. */
function withLeadIn<Options extends FitOptions>(
  given: Options,
  models: readonly Model[],
  series: readonly Series[],
): Options {
  const { set = {}, observe, timeOrigin } = given;
  const journeys = models.filter(hasCare).flatMap((model) => {
    if (timeOrigin !== undefined || Object.keys(set).some((name) => roleOf(model, name) === "seed")) return [];
    const own = Object.entries(set).filter(([name]) => model.parameters.some((other) => other.name === name));
    const values = resolveParameters(model, Object.fromEntries(own));
    const names = observedNames(
      model,
      series.map((each) => ({ series: each })),
      observe,
    );
    const hasBegun = (index: number): boolean => (series[index].values.find((value) => value !== null) ?? 0) > 0;
    return names.flatMap((name, index) =>
      hasBegun(index) && routeTo(model, name).gates.length > 0 ? timesTo(model, name, values).journey : [],
    );
  });
  return journeys.length > 0 ? { ...given, leadIn: NEARLY_ALL_PATIENTS * Math.max(...journeys) } : given;
}

export function withKnowledge<Options extends FitOptions>(
  given: Options,
  models: readonly Model[],
  series: readonly Series[],
): Informed<Options> {
  const disease = withDisease(given, models, series, series.length > 0 ? daysInUnit(series[0]) : 1);
  const { options, notices } = withSpread(disease.options, models);
  return { options: withLeadIn(options, models, series), notices: [...disease.notices, ...notices] };
}
