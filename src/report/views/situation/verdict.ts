import type { Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import type { Assumed, Course, Latest } from "../../../infer/rt/course.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { Block, Cell } from "../../page.ts";
import {
  capitalised,
  chanceInWords,
  courseClock,
  daysInWords,
  daysRange,
  nounOf,
  roughCount,
  signedPercent,
  timeInWords,
} from "./words.ts";

/** A course, with the name of what was counted and its concerns, where those are known. */
type Named = Course & { name?: string | null; failure?: string | null; concerns?: readonly Notice[] };

const concernOf = ({ concerns = [] }: Named, code: string): Notice | undefined =>
  concerns.find((own) => own.code === code);

/** The concerns that leave a course without a verdict. */
const BARRING = ["no-estimate", "not-converged", "no-recent-cases", "few-recent-cases", "stale-counts", "late-backlog"];

/** Why there is no verdict, if there is none. It is said with the verdict, and so not again among the cautions. */
export function reasonOf({ latest, failure, concerns = [] }: Named): string | undefined {
  return failure ?? (latest ? undefined : concerns.find(({ code }) => BARRING.includes(code))?.message);
}

/** What a verdict is about: without a delay, only the counts themselves. */
export const subjectOf = (course: Named, { delay }: Assumed): string => (delay ? "infections" : nounOf(course));

/** What a rate of growth a day comes to in a week. */
const weeklyChange = (rate: number): number => Math.expm1(7 * rate);

/** "1.32 (1.10 to 1.55)". */
export function rtInWords({ estimate, lower, upper }: Estimate): string {
  const [middle, from, to] = [estimate, lower, upper].map((value) => value?.toFixed(2) ?? "open");
  return `${middle} (${from} to ${to})`;
}

/** "Growing (97%)", "Falling (over 99%)", "Unclear (62% growing)". */
export function trendInWords(course: Named): string {
  const { trend, probabilityGrowing: chance } = course;
  if (chance === null) return concernOf(course, "no-recent-cases") ? "None reported" : "No estimate";
  if (trend !== "unclear") return `${capitalised(trend)} (${chanceInWords(trend === "growing" ? chance : 1 - chance)})`;
  return chance >= 0.5 ? `Unclear (${chanceInWords(chance)} up)` : `Unclear (${chanceInWords(1 - chance)} down)`;
}

/** The doubling or halving time, where the trend is clear enough to have one. */
function paceOf({ trend, latest }: Course): { verb: "double" | "halve"; time: Estimate } | undefined {
  const time = trend === "growing" ? latest?.doublingTime : trend === "falling" ? latest?.halvingTime : null;
  return time ? { verb: trend === "growing" ? "double" : "halve", time } : undefined;
}

function paceRange({ estimate, lower, upper }: Estimate): string {
  return daysRange(lower ?? estimate, upper ?? Infinity);
}

function weeklyRange({ growthRate: { estimate, lower, upper } }: Latest): string {
  return [lower, upper].map((rate) => signedPercent(weeklyChange(rate ?? estimate))).join(" to ");
}

/** The answer first, then its pace and its date. Each is a sentence. */
export function verdictSentences(course: Named, assumed: Assumed): string[] {
  const subject = subjectOf(course, assumed);
  const { trend, probabilityGrowing: chance, latest } = course;
  const quiet = concernOf(course, "no-recent-cases");
  if (quiet)
    return [
      `${capitalised(nounOf(course))} have fallen to none: there were none in the last ${quiet.facts.days} days with a report.`,
      "If reporting has stopped, that says nothing of the epidemic.",
    ];
  if (latest === null || chance === null)
    return [`These counts cannot show whether ${subject} are growing or falling.`, reasonOf(course) ?? []].flat();
  const date = timeInWords(latest.date, courseClock(course));

  const answer =
    trend === "unclear"
      ? `It is unclear whether ${subject} are growing or falling (${chanceInWords(Math.max(chance, 1 - chance))} likely ${chance >= 0.5 ? "growing" : "falling"}), as of ${date}.`
      : `${capitalised(subject)} are ${trend} (${chanceInWords(Math.max(chance, 1 - chance))} likely), as of ${date}.`;
  const pace = paceOf(course);
  const speed = !pace
    ? `The change in a week may be anywhere from ${weeklyRange(latest)} (95% interval).`
    : pace.time.estimate > 365
      ? `At this pace they would take more than a year to ${pace.verb}.`
      : `At this pace they ${pace.verb} in about ${daysInWords(pace.time.estimate)} (95% interval: ${paceRange(pace.time)}).`;
  const isEarlier = timeInWords(course.rt.at(-1)?.date ?? latest.date, courseClock(course)) !== date;
  const reason =
    concernOf(course, "incomplete-end") || concernOf(course, "possible-lull")
      ? "the counts since then look incomplete. If they are complete after all, their drop is real"
      : assumed.delay
        ? "most later infections have not been counted yet"
        : "later days are not yet well enough known";
  return [answer, speed, ...(isEarlier ? [`The verdict is for ${date} because ${reason}.`] : [])];
}

/** Headline figures. Rt is among them only if the generation time was given, since it depends on that. */
function verdictFacts(course: Named, { generationTime }: Assumed): [string, Cell][] {
  const { latest } = course;
  if (latest === null) return [];
  const pace = paceOf(course);
  const facts: [string, Cell][] = [
    ["Trend: change in a week", `${signedPercent(weeklyChange(latest.growthRate.estimate))} (${weeklyRange(latest)})`],
  ];
  if (pace && pace.time.estimate <= 365)
    facts.push([`Time to ${pace.verb}`, `${daysInWords(pace.time.estimate)} (${paceRange(pace.time)})`]);
  if (generationTime.given) facts.push(["Reproduction number", rtInWords(latest.rt)]);
  return facts;
}

/** What Rt means, and what it rests on if the generation time was not given. */
function rtSentence(course: Named, { generationTime }: Assumed): string[] {
  const { latest } = course;
  if (latest === null) return [];
  const local = concernOf(course, "imported-cases")
    ? [
        "The trend is that of all cases, but Rt counts only those infected here. Below 1, spread would die out without imported cases.",
      ]
    : [];
  if (generationTime.given)
    return [
      `The reproduction number (Rt) means that 100 cases infect about ${roughCount(100 * latest.rt.estimate)} others.`,
      ...local,
    ];
  return [
    `If one infection leads to the next in about ${daysInWords(generationTime.mean)}, which is only assumed, each case ` +
      `infects ${rtInWords(latest.rt)} others. This is Rt. The trend hardly depends on that assumption.`,
    ...local,
  ];
}

/** The opening of any page about a course. Further `facts` join its own, and further `sentences` follow them. */
export function verdictBlocks(
  course: Named,
  assumed: Assumed,
  facts: [string, Cell][] = [],
  sentences: string[] = [],
): Block[] {
  const [answer, ...rest] = verdictSentences(course, assumed);
  const paragraph = (some: string[]): Block[] => (some.length > 0 ? [{ type: "paragraph", text: some.join(" ") }] : []);
  return [
    { type: "paragraph", text: answer, lead: true },
    ...paragraph(rest),
    { type: "facts", items: [...verdictFacts(course, assumed), ...facts] },
    ...paragraph(sentences),
    ...paragraph(rtSentence(course, assumed)),
  ];
}

/** What the estimates rest on, a sentence or two for each thing. */
export function assumedSentences({ generationTime, delay }: Assumed): string[] {
  const mean = (days: number, range: [number, number] | null): string =>
    `${daysInWords(days)} on average${range ? ` (uncertain: ${daysRange(...range)})` : ""}`;
  const generation =
    `From one infection to the next (the generation time) takes ${mean(generationTime.mean, generationTime.range)}, ` +
    `with a standard deviation of ${daysInWords(generationTime.sd)}.`;
  return [
    generationTime.given
      ? generation
      : `${generation} This is a stand-in, not a fact about this disease, and Rt depends on it. Give ${option("generationTime")} if the time from one infection to the next is known.`,
    delay
      ? `From infection to the date by which a case is counted takes ${mean(delay.mean, delay.range)}.`
      : "No delay from infection to being counted was given, so estimates are dated as the counts are. The infections " +
        `behind them happened earlier. Give ${option("delay")} to date the estimates by infection.`,
    "The share of infections that is counted stays the same. More testing would look like growth, and less testing like a fall.",
  ];
}
