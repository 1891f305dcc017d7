// What Explore says of a comparison: its gist, what each curve is, and what to be careful of.
import { option, wordOptions } from "../../src/errors/option.ts";
import { formatNumber, listWords } from "../../src/errors/wording.ts";
import type { SimulationSummary } from "../../src/solve/simulate.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { asField, fieldOf } from "../parts/field-labels.ts";
import { asFlag } from "../../src/cli/flag-wording.ts";
import { labelsOf } from "./comparison-chart.ts";
import { isComparable, type Comparison } from "./comparison.ts";
import { peakOf } from "./figure-words.ts";

const OWN_OPTIONS = ["until", "capacity", "watch"];

/** A library's message for this view. Advice on fitting names the fields under Data, and not the sliders here. */
export function inPlanWords(message: string): string {
  return wordOptions(message, (key, value) => {
    if (OWN_OPTIONS.includes(key)) return option(key, value);
    if (key === "parameters") return "its slider";
    if (key === "from") return `the command's ${asFlag(key, value)}`;
    return `${asField(key, value)}${fieldOf(key, value).label ? " under Data" : ""}`;
  });
}

const isUnlike = (first: number, second: number): boolean => Math.abs(first / second - 1) > 0.01;

function describeFits({ input, curves }: Comparison): string | undefined {
  const fits = input.curves.flatMap(({ fit }, place) => (fit ? { ...fit, ...curves[place] } : []));
  if (fits.length === 0) return undefined;
  const sources = listWords([...new Set(fits.flatMap(({ source }) => source ?? []))]);
  const subject = `${fits.length > 1 ? "Fits" : "A fit"}${sources && ` to ${sources}`}`;
  const doubt = fits.some(({ supported }) => supported === false)
    ? ` The data do not support ${fits.length === 1 ? "this model" : fits.every(({ supported }) => !supported) ? "these models" : "all of them"}.`
    : "";
  if (fits.some(({ fit }) => fit?.changed.length))
    return `${subject}, changed by hand. A changed curve is no longer what the data say.${doubt}`;
  if (fits.some(({ fit, estimates }) => !fit?.held && !estimates))
    return `${subject} must be made again under Data.${doubt}`;
  if (fits.some(({ fit }) => !fit?.held))
    return `${subject}: best estimates alone, without uncertainty or data.${doubt}`;
  const advice = input.measures.length === 0 ? " Add measures, and a capacity to stay within." : "";
  return `${subject}, run on from the end of the data.${doubt || advice}`;
}

/** The gist of the comparison, in a sentence. */
export function describeComparison(comparison: Comparison): string {
  const { input, curves } = comparison;
  const fitted = describeFits(comparison);
  if (fitted) return fitted;
  if (
    labelsOf(comparison).length > 1 ||
    curves.some((curve) => curve.solved?.gauge && !isComparable(comparison, curve))
  )
    return "These models count different things, so their peaks cannot be compared.";
  const peaked = curves.flatMap(({ name, solved }) => {
    const peak = solved && peakOf(solved.figures);
    return peak?.height ? { name, ...solved?.summary, ...peak } : [];
  });
  if (peaked.length < 2) return "Move a slider, and the curve follows. Add a model to compare their assumptions.";
  const rising = peaked.find(({ isOpen }) => isOpen);
  if (rising) return `${rising.name} is still rising long after the chart ends, so it has no peak to compare.`;
  const ranked = peaked.toSorted((a, b) => a.height - b.height);
  const [lowest, highest] = [ranked[0], ranked[ranked.length - 1]];
  if (peaked.some(({ population = 0 }) => isUnlike(population, lowest.population ?? 0)))
    return "These models have different populations, so their counts cannot be compared directly.";
  const [first, second] = [lowest, highest].map(({ R0 }) => R0 && formatNumber(R0));
  const alike = first && first === second ? `At the same R0 of ${first}, ` : "With these values, ";
  const opening = [alike, "With this intervention, "][input.measures.length] ?? "With these measures, ";
  const ratio = formatNumber(highest.height / lowest.height, 2);
  const late = peaked.filter(({ isLate }) => isLate).map(({ name }) => name);
  const gist =
    ratio === "1"
      ? "the peaks are about equally high"
      : `${highest.name} peaks ${ratio} times as high as ${lowest.name}`;
  return `${opening}${gist}.${late.length > 0 ? ` In ${listWords(late)} the peak comes after the chart ends.` : ""}`;
}

/** The values of the editor's model that are not its file's, and whether “All models” gave each. */
export function overridesOf({ input, curves }: Comparison, place: number): { words: string; isShared: boolean }[] {
  const { model, set, fit } = input.curves[place];
  if (model !== EDITED_MODEL || fit) return [];
  const { dials, recipe } = curves[place];
  return dials
    .filter(({ name, value, usual }) => Object.hasOwn(recipe?.values ?? {}, name) && value !== usual)
    .map(({ name, label, value, usual }) => {
      const isShared = !Object.hasOwn(set, name);
      const words = `${isShared ? `“All models” sets ${label} to` : `${label} is set here to`} ${formatNumber(value)}, where your file has ${formatNumber(usual)}.`;
      return { words, isShared };
    });
}

function describeUnfitted(own?: SimulationSummary, fitted?: SimulationSummary): string {
  const opening = "This model was not fitted to the data";
  if (!own || own.noShares) return `${opening}.`;
  const people = `It has ${formatNumber(own.population)} people`;
  if (!fitted || fitted.noShares) return `${opening}. ${people}, which need not be the data's number.`;
  return isUnlike(own.population, fitted.population)
    ? `${opening}. ${people}, and the fit has ${formatNumber(fitted.population)}.`
    : `${opening}, though it has the fit's population.`;
}

/** What must be read beside one curve's figures. */
export function notesOn(comparison: Comparison, place: number): string[] {
  const { input, curves, calendar } = comparison;
  const { fit } = input.curves[place];
  const { fit: found, solved, dials, unit } = curves[place];
  const fitted = curves.find((other) => other.fit && other.solved)?.solved?.summary;
  const changes = dials
    .filter(({ name }) => found?.changed.includes(name))
    .map(({ label, value, usual }) => `${label} is ${formatNumber(value)}, where the fit has ${formatNumber(usual)}`);
  const isBesideFit = !fit && input.curves.some((curve) => curve.fit);
  const units = calendar.unit ? `${calendar.unit}s` : "the data's unit of time";
  const [given, R0] = [dials.find(({ name }) => name === "R0")?.value, solved?.summary.R0];
  const isAsGiven = input.measures.every(({ from }) => from > 0);
  const notes = [
    given &&
      R0 &&
      isAsGiven &&
      isUnlike(given, R0) &&
      `The R0 of ${formatNumber(given)} under Parameters only sets this model's transmission. Its own R0 is ${formatNumber(R0)}.`,
    fit?.supported === false && "The data do not support this model.",
    fit &&
      fit.supported === undefined &&
      "This link does not say whether the data supported the model, or whether its values were changed since.",
    found?.changed.length &&
      `Changed by hand, so it has no bands${changes.length > 0 ? `: ${listWords(changes)}` : ""}.`,
    fit?.estimates &&
      !found?.held &&
      `A link holds only a fit's best estimates. For its bands, data and cautions, fit ${fit.source ?? "the file"} again under Data.`,
    fit && fit.end === undefined && `Its time counts from ${fit.origin}.`,
    isBesideFit && describeUnfitted(solved?.summary, fitted),
    isBesideFit &&
      unit &&
      unit !== calendar.unit &&
      `Its own values are in ${unit}s, but are read here in ${units}. Check each.`,
    ...overridesOf(comparison, place).map(({ words }) => words),
  ];
  return notes.filter((note) => typeof note === "string");
}

/** Each message once, after the curves that it is about. */
function gathered({ curves }: Comparison, read: (curve: Comparison["curves"][number]) => string[]): string[] {
  return Array.from(new Set(curves.flatMap(read)), (text) => {
    const names = curves.filter((curve) => read(curve).includes(text)).map(({ name }) => name);
    return `${curves.length > 1 ? `${listWords(names)}: ` : ""}${inPlanWords(text)}`;
  });
}

function unlikeCautions(comparison: Comparison): string[] {
  const { curves, input } = comparison;
  const solved = curves.filter((curve) => curve.solved?.curve);
  const units = new Set(solved.flatMap(({ unit }) => unit ?? []));
  const names = solved.flatMap((curve) =>
    curve.solved?.curve?.isInfections && !curve.solved.curve.isTotal ? (curve.solved.curve.name ?? []) : [],
  );
  const common = names.find((name) => solved.every(({ watchables }) => watchables.some(([own]) => own === name)));
  const shown = solved.map(({ name, solved }) => `${solved?.curve?.label} in ${name}`);
  return [
    labelsOf(comparison).length > 1 &&
      `The chart shows ${listWords(shown)}. To compare like with like, use ${option("watch", common)}.`,
    units.size > 1 &&
      !input.curves.some(({ fit }) => fit) &&
      `These models count time in different units (${listWords([...units].map((unit) => `${unit}s`))}), and each is drawn in its own.`,
  ].filter((caution) => caution !== false);
}

/** What could change a decision, and the lesser notes of the fits. */
export function cautionsOf(comparison: Comparison): { cautions: string[]; notes: string[] } {
  const ofFit =
    (isNote: boolean) =>
    ({ fit }: Comparison["curves"][number]): string[] =>
      (fit?.held?.concerns ?? []).flatMap(({ severity, code, message }) =>
        code !== "unsupported" && (severity === "note") === isNote ? message : [],
      );
  const said = comparison.curves.flatMap((curve) => curve.fit?.held?.concerns.map(({ message }) => message) ?? []);
  const analysis = comparison.curves
    .flatMap(({ fit }) => fit?.held?.notes ?? [])
    .filter((note) => !said.some((message) => message.endsWith(note)));
  return {
    cautions: [
      ...unlikeCautions(comparison),
      ...gathered(comparison, (curve) => [...ofFit(false)(curve), ...(curve.solved?.warnings ?? [])]),
    ],
    notes: [...gathered(comparison, ofFit(true)), ...new Set(analysis.map(inPlanWords))],
  };
}
