// Three seasons of the US forecast hubs, as their data stood each week.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { data } from "./measure.js";

export const HUB_SEASONS = ["flusight-2023", "flusight-2024", "covid-2024"];

/** The days on which a copy was published, and each copy as a CSV file. */
export function hubSeason(name) {
  const copies = new Map();
  const text = gunzipSync(readFileSync(data(`hubs/${name}/as-of.csv.gz`))).toString();
  for (const line of text.trim().split(/\r?\n/).slice(1)) {
    const day = line.slice(0, 10);
    if (!copies.has(day)) copies.set(day, []);
    copies.get(day).push(line.slice(11));
  }
  return {
    published: [...copies.keys()].sort(),
    copyOf: (day) => Buffer.from(`date,location,value\n${copies.get(day).join("\n")}\n`),
  };
}
