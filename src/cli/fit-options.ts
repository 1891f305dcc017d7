import { Option, type Command } from "commander";
import { noiseNames, type NoiseName } from "../observe/noise/table.ts";
import { fitMethods, type FitOptions } from "../infer/fit/options.ts";
import { diseases } from "../model/diseases.ts";
import { loadSurveys } from "./survey-option.ts";
import { collect, parseNumber, parseSettings, parseWhole, splitSettings } from "./options.ts";
import { addTimeUnitOption } from "./time-unit-option.ts";

export interface FitFlags {
  model?: string[];
  set?: string[];
  free?: string[];
  noise?: NoiseName[];
  weekday?: boolean;
  generationTime?: number;
  generationSd?: number;
  disease?: string;
  drift?: boolean;
  observe?: string[];
  delay?: string[];
  changeAt?: string[];
  timeOrigin?: string;
  timeUnit?: FitOptions["timeUnit"];
  start?: string[];
  starts?: number;
  intervals?: boolean;
}

function noiseOption(): Option {
  const option = new Option(
    "--noise <noise>",
    "how the data scatter; once, or once for each column (default: negative-binomial)",
  ).choices(noiseNames);
  const check = option.parseArg as (text: string) => string;
  return option.argParser((text, earlier?: string[]) => collect(check(text), earlier));
}

/** The options that `fit` and `analyze` share. */
export function addFitOptions(command: Command, defaultModels: string): Command {
  command
    .option("--model <model>", `a catalogue name or a model file; repeats (default: ${defaultModels})`, collect)
    .option("--set <name=value>", "fix a parameter in the models that have it; repeats", collect)
    .option("--free <name>", "estimate a parameter that is fixed by default; repeats", collect)
    .option("--generation-time <time>", "give every model this mean generation time", parseNumber)
    .option(
      "--generation-sd <time>",
      "its standard deviation, in models that can take any, such as renewal",
      parseNumber,
    )
    .option(
      "--disease <name>",
      `cited defaults for the generation time and the delay: ${diseases.map(({ name }) => name).join(", ")}`,
    )
    .addOption(noiseOption())
    .option("--weekday", "fit a reporting factor for each day of the week (default: if the data show one)")
    .option("--no-weekday", "never fit weekday factors")
    .option(
      "--observe <name>",
      "the flow or compartment that the data count; once for each column (default: as in the model)",
      collect,
    )
    .option(
      "--delay <law>",
      'the time from an event to its report, as a number or a law such as "gamma(7, 4)"; once for each column',
      collect,
    )
    .option(
      "--change-at <date>",
      'transmission changes then, by an estimated factor; "estimate" finds the date too; repeats',
      collect,
    )
    .option("--time-origin <date>", "when the models start (default: just before the data, or earlier with --delay)")
    .option("--start <name=value>", "start one search from this value; repeats", collect)
    .option("--starts <count>", "searches for each model (default: more for more unknowns)", parseWhole);
  return addTimeUnitOption(command);
}

export function toFitOptions({
  set,
  free,
  noise,
  weekday,
  generationTime,
  generationSd,
  disease,
  drift,
  observe,
  delay,
  changeAt,
  timeOrigin,
  timeUnit,
  start,
  starts,
  intervals,
}: FitFlags): FitOptions {
  return {
    set: parseSettings(set),
    free,
    noise: noise?.length === 1 ? noise[0] : noise,
    weekday,
    generationTime,
    generationSd,
    disease,
    drift,
    observe,
    delay,
    changeAt,
    timeOrigin,
    ...(timeUnit !== undefined && { timeUnit }),
    start: start && parseSettings(start, "--start"),
    starts,
    intervals,
  };
}

export function addDriftOption(command: Command): Command {
  return command.option("--drift", "let transmission change over time, by an estimated amount");
}

export type IntervalFlags = Pick<FitOptions, "method" | "draws" | "chains" | "particles">;

export function addIntervalOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        "--method <method>",
        "how intervals are found; bootstrap simulates the outbreak and its reports, and particle fits the random process of a small outbreak (default: likelihood)",
      ).choices(fitMethods),
    )
    .option("--draws <count>", "draws to keep (default: 2000 for a posterior, 1000 for bootstrap)", parseWhole)
    .option("--chains <count>", "chains for a posterior (default: 4)", parseWhole)
    .option("--particles <count>", "particles for --method particle (default: as many as it needs)", parseWhole);
}

/** What is known of one outbreak from outside its counts. */
export interface EvidenceFlags {
  survey?: string[];
  prior?: string[];
}

export function addEvidenceOptions(command: Command, priorHelp: string): Command {
  return command
    .option(
      "--survey <survey>",
      "a serological survey, as date,tested,positive or a file with those columns; repeats",
      collect,
    )
    .option("--prior <name=law>", `${priorHelp}; repeats`, collect);
}

export async function loadEvidence({
  survey,
  prior = [],
}: EvidenceFlags): Promise<Pick<FitOptions, "surveys" | "prior">> {
  return {
    surveys: await loadSurveys(survey),
    prior: Object.fromEntries(splitSettings(prior, "--prior", '"R0=lognormal(2.5, 1)"')),
  };
}

/** The model to fit where none is named: one that can take the spread of the generation time, if that is given. */
export const usualModel = ({ generationSd, disease }: FitFlags): string =>
  generationSd === undefined && disease === undefined ? "sir" : "renewal";
