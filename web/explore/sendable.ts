// What of a fit's result goes to Explore. It is made in the worker that fitted.
import type { Fit, FitResult } from "../../src/infer/fit/result.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { builtinModel, builtinModelNames } from "../../src/model/catalogue.ts";
import { toModelDocument } from "../../src/model/model-document.ts";
import { resultToJson } from "../../src/report/json.ts";
import { checksum } from "../link/checksum.ts";
import { subjectIn } from "./held-fit.ts";
import type { Curve } from "./settings.ts";

export interface FitSource {
  /** The command that gives the result, to which Explore adds `--out`. */
  command: string;
  /** What the data are called, such as the file's name. Any region is added to it. */
  name: string;
}

export interface Sendable extends FitSource {
  key: string;
  /** The model that an analysis reports on. */
  account?: string;
  /** The whole result. It stays in the tab, and never goes into a link. */
  json: string;
  /** The fits that can be run on, the report's account first and the unsupported last. `ahead` is how far to draw past the data. */
  fits: { curve: Curve; ahead: number }[];
}

const AHEAD = new Map([
  ["day", 180],
  ["week", 26],
]);
/** Growth with no known population to stop it is drawn for this share of the usual time. */
const UNBOUNDED_SHARE = 1 / 6;

function textOf({ model, definition }: Fit): string | undefined {
  const text = JSON.stringify(definition);
  const isListed = builtinModelNames().includes(model) && JSON.stringify(toModelDocument(builtinModel(model))) === text;
  return isListed ? undefined : text;
}

function sendableFit(result: FitResult, fit: Fit, key: string): Sendable["fits"] {
  try {
    const { values, clock, start, timeUnit, concerns, isUnlimited, mostCases } = subjectIn(result, fit.model);
    if (clock.present === undefined) return [];
    const end = clock.present - start;
    const supported = !concerns.some(({ code }) => code === "unsupported");
    const linked = fit.drift ? {} : { estimates: values, text: textOf(fit) };
    const usual = AHEAD.get(timeUnit ?? "") ?? end;
    return [
      {
        curve: {
          model: fit.model,
          set: {},
          fit: { key, ...linked, supported, origin: result.timeOrigin, end, unit: timeUnit },
        },
        ahead: Math.ceil(isUnlimited || mostCases !== undefined ? UNBOUNDED_SHARE * usual : usual),
      },
    ];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Takes the result of `analyze` or of `fit`. */
export function sendableOf(result: FitResult & { account?: string }, source: FitSource): Sendable {
  const json = resultToJson(result);
  const key = `${checksum(json)}${checksum(source.command)}`;
  const fits = result.fits.flatMap((fit) => (fit.converged ? sendableFit(result, fit, key) : []));
  const rankOf = ({ curve }: (typeof fits)[number]): number =>
    !curve.fit?.supported ? 2 : Number(curve.model !== result.account);
  const [{ region, regionName = region }] = result.series;
  const name = regionName ? `${source.name} (${regionName})` : source.name;
  return { ...source, name, key, json, account: result.account, fits: fits.toSorted((a, b) => rankOf(a) - rankOf(b)) };
}
