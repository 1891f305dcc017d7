// The ways in which curves come and go. None drops a curve unasked.
import { isSame } from "../link/same.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { firstExplore, inPlaceOf, MOST_CURVES, type Curve, type Explore } from "./settings.ts";

/** What a model that is added beside a fit takes from it, so that it is about the same people and the same disease. */
const INHERITED = ["population", "initialInfected", "R0", "infectiousPeriod"];

const isEdited = ({ model, fit }: Curve): boolean => model === EDITED_MODEL && !fit;

/** `fitted` holds the values of the first fit that is drawn. The editor's model keeps those of its file. */
export function withModel({ curves }: Explore, model: string, fitted: Explore["set"] = {}): Partial<Explore> {
  const inherited = model === EDITED_MODEL ? [] : Object.entries(fitted).filter(([name]) => INHERITED.includes(name));
  const isBesideFit = curves.some(({ fit }) => fit);
  return {
    curves: [...curves, { model, set: Object.fromEntries(inherited) }],
    ...(isBesideFit && { applyTo: curves.length }),
  };
}

export function withoutCurve({ curves, applyTo, waiting }: Explore, place: number): Partial<Explore> {
  const left = curves.toSpliced(place, 1);
  return {
    curves: waiting ? [...left, { model: EDITED_MODEL, set: {} }] : left,
    applyTo: applyTo === undefined || applyTo === place ? undefined : applyTo - Number(applyTo > place),
    waiting: undefined,
  };
}

/** The editor's model and its variants follow the editor's text, so one that is there already needs no second. */
export function withEditedModel({ curves }: Explore): Partial<Explore> {
  if (curves.some(isEdited)) return {};
  return curves.length < MOST_CURVES ? { curves: [...curves, { model: EDITED_MODEL, set: {} }] } : { waiting: true };
}

const withoutExtras = (explore: Explore): Explore => ({ ...explore, aside: undefined, waiting: undefined });

/** Fits join those on the same calendar, under the same measures. Anything else that is there is set aside. */
export function withFits(explore: Explore, sent: Curve[], until: number, isHeld: (curve: Curve) => boolean): Explore {
  const [{ fit }] = sent;
  const renews = (old: Curve, next: Curve): boolean =>
    old.model === next.model &&
    isSame(old.set, {}) &&
    (old.fit?.key === next.fit?.key || (!isHeld(old) && old.fit?.source === next.fit?.source));
  const renewed = explore.curves.map((old) => sent.find((next) => renews(old, next)) ?? old);
  const curves = [...renewed, ...sent.filter((next) => !renewed.includes(next))];
  const fits = explore.curves.flatMap((curve) => curve.fit ?? []);
  const isAlike =
    fits.length > 0 &&
    fits.every((old) => old.origin === fit?.origin && old.unit === fit?.unit && old.end === fit?.end);
  if (isAlike && curves.length <= MOST_CURVES) return { ...explore, curves };
  const aside = isSame(withoutExtras(explore), firstExplore) ? explore.aside : withoutExtras(explore);
  return inPlaceOf(explore, { ...firstExplore, curves: sent, until, capacity: undefined, aside });
}

/** Changes places with what was set aside. */
export function withAside(explore: Explore): Explore {
  return explore.aside ? inPlaceOf(explore, { ...explore.aside, aside: withoutExtras(explore) }) : explore;
}
