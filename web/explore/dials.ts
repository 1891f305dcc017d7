import type { NumberRule } from "../../src/errors/checks.ts";
import { namesIn } from "../../src/model/expression.ts";
import { ingredientsOf, usesOf } from "../../src/model/measures/influence.ts";
import type { Model, Parameter } from "../../src/model/model.ts";
import { resolveParameters, unitOf, type Values } from "../../src/model/parameters.ts";
import { printExpression } from "../../src/model/print-expression.ts";
import type { Range } from "../parts/number-fields.tsx";

/** What a slider needs to know of a parameter. */
export interface Dial {
  name: string;
  label: string;
  value: number;
  /** Its value in the model's file, or in the fit. */
  usual: number;
  range: Range;
  limits: NumberRule;
  /** Whether it counts people. */
  count: boolean;
  unit?: string;
  /** The formula that it follows until it is set. */
  follows?: string;
}

const SIZES = new Map<string, Range>([
  ["population", { min: 100, max: 1e9 }],
  ["initialInfected", { min: 1, max: 1e4 }],
]);
const FEWEST_POSITIONS = 40;
const SLOW_RATE = 0.05;

/** From the lower limit to three times the usual value. The limits themselves are far too wide for a slider. */
function rangeOf({ name, min, max = Infinity, whole, unit }: Parameter, usual: number): Range {
  const size = SIZES.get(name);
  if (size && usual >= size.min) return size;
  const reach = 3 * Math.abs(usual) || (unit?.startsWith("1/") ? SLOW_RATE : 1);
  const high = Math.min(max, usual < 0 ? 0 : reach);
  const low = Math.max(min ?? -Infinity, usual < 0 ? -reach : 0);
  if (!(high > low)) return { min: usual - 1, max: usual + 1, step: whole ? 1 : 0.01 };
  const step = whole ? 1 : Number(`1e${Math.floor(Math.log10((high - low) / FEWEST_POSITIONS))}`);
  const tidy = (steps: number): number => Number((steps * step).toPrecision(12));
  return { min: tidy(Math.ceil(low / step - 1e-9)), max: tidy(Math.floor(high / step + 1e-9)), step };
}

/** "infectiousPeriod" gives "Infectious period". Symbols, such as "R0" and "k", stay as they are. */
function labelOf(name: string): string {
  if (!/^[a-z]{3}/.test(name)) return name;
  const words = name.replace(/[A-Z][a-z]+|[A-Z]/g, (word) => ` ${word.length > 1 ? word.toLowerCase() : word}`);
  return words[0].toUpperCase() + words.slice(1);
}

/** The names that a run depends on. Once `transmission` is given, R0 is no longer one, and its slider would mislead. */
function actingNames(model: Model, given: Values): Set<string> {
  const starts = model.compartments.flatMap(({ initial, order }) => [initial, order ?? []].flat().flatMap(namesIn));
  const members = [...model.flows, ...model.definitions].map(({ name }) => name);
  return ingredientsOf(usesOf(model, given), [...starts, ...members]);
}

interface Context {
  /** The values of a run with the given ones. */
  resolved?: Values;
  estimates?: Values;
  /** The unit of time that the model names, and the one that it is run in. A fit's data decide the second. */
  units: [own?: string, run?: string];
}

function unitInWords(unit: string | undefined, [own, run = "unit of time"]: Context["units"]): string | undefined {
  if (own === undefined) return unit;
  return unit === own ? run.replace(/^\w+/, "$&s") : unit?.replace(own, run);
}

export function dialsOf(model: Model, given: Values, { resolved, estimates, units }: Context): Dial[] {
  const acting = actingNames(model, given);
  const usual = { ...resolveParameters(model), ...estimates };
  return model.parameters
    .filter(({ name }) => acting.has(name))
    .map((parameter) => {
      const { name, min, max, whole, value } = parameter;
      return {
        name,
        label: labelOf(name),
        value: resolved?.[name] ?? given[name] ?? usual[name],
        usual: usual[name],
        range: rangeOf(parameter, usual[name]),
        limits: { min, max, whole },
        count: SIZES.has(name),
        unit: unitInWords(unitOf(parameter, resolved ?? usual), units),
        follows: value.type === "number" || estimates?.[name] !== undefined ? undefined : printExpression(value),
      };
    })
    .toSorted((a, b) => Number(a.count) - Number(b.count));
}

/** Those that can change during a run: not the first counts, nor the numbers with which a fit repeats its past. */
export function changeablesOf(model: Model, dials: Dial[]): Dial[] {
  const replayed = model.parameters.findIndex(({ name }) => /^shift\d+_\d+$|^sinceTheData$/.test(name));
  const own = model.parameters.some(({ replays }) => replays) ? model.parameters.slice(0, replayed) : model.parameters;
  return dials.filter(({ name, count, limits }) => !count && !limits.whole && own.some((each) => each.name === name));
}
