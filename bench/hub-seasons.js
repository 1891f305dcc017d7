// Three seasons of the US forecast hubs, as their data stood each week.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { data } from "./measure.js";

export const HUB_SEASONS = ["flusight-2023", "flusight-2024", "covid-2024"];

const linesOf = (file) =>
  gunzipSync(readFileSync(data(`hubs/${file}.csv.gz`)))
    .toString()
    .trim()
    .split(/\r?\n/);

/** The days on which a copy was published, each copy as a CSV file, and all the copies before a day as one. */
export function hubSeason(name) {
  const copies = new Map();
  const lines = linesOf(`${name}/as-of`).slice(1);
  for (const line of lines) {
    const day = line.slice(0, 10);
    if (!copies.has(day)) copies.set(day, []);
    copies.get(day).push(line.slice(11));
  }
  return {
    published: [...copies.keys()].sort(),
    copyOf: (day) => Buffer.from(`date,location,value\n${copies.get(day).join("\n")}\n`),
    copiesBefore: (day) =>
      Buffer.from(`as_of,date,location,value\n${lines.filter((line) => line.slice(0, 10) < day).join("\n")}\n`),
  };
}

/**
 * The hub's models, baseline and ensemble first, and by round what each state's weeks came to with each model's score.
 * The hubs leave the national total out of their rankings.
 */
export function hubScores(name) {
  const [heading, ...rows] = linesOf(`${name}/scores`).map((line) => line.split(","));
  const rounds = new Map();
  for (const [day, location, horizon, observed, ...scores] of rows) {
    if (location === "US") continue;
    if (!rounds.has(day)) rounds.set(day, []);
    const end = new Date(Date.parse(day) + 7 * horizon * 86_400_000).toISOString().slice(0, 10);
    rounds.get(day).push({ location, end, observed: Number(observed), scores: scores.map(parseFloat) });
  }
  return { models: heading.slice(4), rounds };
}

const LEVELS = [0.01, 0.025, ...Array.from({ length: 19 }, (_, step) => (step + 1) / 20), 0.975, 0.99];

/** The weighted interval score of 23 quantiles, as twice their mean pinball loss. */
export const intervalScore = (quantiles, observed) =>
  quantiles.reduce((sum, value, at) => sum + (Number(observed < value) - LEVELS[at]) * (value - observed), 0) / 11.5;
