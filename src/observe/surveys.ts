// Serological surveys: a count of positive tests, as evidence of how many have been infected.
import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";

/** A sample of the population, tested for antibodies. */
export interface Survey {
  /** The middle of the fieldwork: a date, or a time in the data's own numbers. */
  date: string | number;
  tested: number;
  positive: number;
  /** Of the test. Both are 1 by default. */
  sensitivity?: number;
  specificity?: number;
}

/** In days: from infection until antibodies show. */
export const SURVEY_LAG = 14;
/** No sample is truly random, so a survey is taken to err by this much in the logit besides its sampling error. */
export const SURVEY_ERROR = 0.1;

export function checkSurvey({ date, tested, positive, sensitivity = 1, specificity = 1 }: Survey): void {
  const what = `in the survey of ${date}`;
  checkNumber(`The number tested ${what}`, tested, { min: 1, whole: true });
  if (checkNumber(`The number positive ${what}`, positive, { min: 0, whole: true }) > tested)
    throw new InputError(
      `The survey of ${date} has ${positive} positive of ${tested} tested. Check that the two are not swapped.`,
    );
  checkNumber(`The sensitivity ${what}`, sensitivity, { above: 0.5, max: 1 });
  checkNumber(`The specificity ${what}`, specificity, { above: 0.5, max: 1 });
}

/** The share of tests that are positive when this share of people has been infected. */
export const positiveShare = ({ sensitivity = 1, specificity = 1 }: Survey, infected: number): number =>
  1 - specificity + (sensitivity + specificity - 1) * Math.min(infected, 1 - 1e-6);

/**
 * A survey's binomial log-likelihood, less its best, if this share has been infected. The score and the weight are
 * for the logarithm of the share.
 */
export function scoreSurvey(survey: Survey, infected: number): { value: number; score: number; weight: number } {
  const { tested, positive } = survey;
  const seen = positive / tested;
  const size = 1 / (1 / tested + SURVEY_ERROR ** 2 * seen * (1 - seen));
  const expected = positiveShare(survey, infected);
  const slope = expected - positiveShare(survey, 0);
  const part = (share: number, chance: number): number => (share > 0 ? share * Math.log(chance / share) : 0);
  const precision = size / (expected * (1 - expected));
  return {
    value: size * (part(seen, expected) + part(1 - seen, 1 - expected)),
    score: precision * (seen - expected) * slope,
    weight: precision * slope * Math.max(slope, (seen * slope) / expected),
  };
}
