// Chooses the prior weights for weekly counts afresh, starting from 0, without one of the hubs' seasons, and scores
// that season. It changes the library's own settings, so it is built from the source. It takes about 20 minutes.
import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readRegions, readSeries } from "../../dist/index.js";
import { HUB_SEASONS, hubScores, hubSeason, intervalScore } from "../hub-seasons.js";
import { data } from "../measure.js";

const outfile = fileURLToPath(new URL("../../node_modules/.cache/epikin/left-out.mjs", import.meta.url));
const contents = ["own-part", "ensemble", "forecaster", "replay", "weekly-reports", "learning/settings"]
  .map((name) => `export * from "./${name}.ts";`)
  .join("");
const resolveDir = fileURLToPath(new URL("../../src/study/forecast", import.meta.url));
const loader = { ".yaml": "text" };
await build({ stdin: { contents, resolveDir }, bundle: true, format: "esm", packages: "external", loader, outfile });
const inside = await import(pathToFileURL(outfile).href);
const dayOf = (date) => Date.parse(date) / 86_400_000;

/** A set is a list of panels. Each has its regions' drafts, and the weeks on which they are scored. */
async function hubSet(name) {
  const [{ copiesBefore }, panels] = [hubSeason(name), []];
  for (const [day, rows] of hubScores(name).rounds) {
    const regions = await readRegions(copiesBefore(day), { region: "all" });
    const parts = regions.map((series) => inside.ownPart(series, {}, { trackRecord: false }));
    const weeks = rows.map(({ location, end, observed, scores: [baseline] }) => {
      const at = regions.findIndex(({ region }) => region === location);
      return { at, day: parts[at].lastDay, horizon: parts[at].ends.indexOf(end) + 1, observed, baseline };
    });
    panels.push({ drafts: parts.map(({ made }) => made), weeks });
  }
  return panels;
}

/** Each season of ILINet from 2010, with `years` earlier ones. */
async function ilinetSet(years) {
  const series = await readSeries(readFileSync(data("agency/cdc_ILINet.csv")), { column: "ILITOTAL" });
  const [reports, subject] = [inside.weeklyReports(series), inside.subjectOf(series, 4)];
  return Array.from({ length: 8 }, (_, season) => {
    const start = dayOf(`${2010 + season}-08-01`);
    const days = reports.rows.map(({ end }) => end).filter((day) => day >= start && day < start + 365);
    const rows = reports.rows.filter(({ end }) => end >= start - 365 * years);
    const forecaster = new inside.Forecaster(rows, subject);
    const weeks = inside
      .roundsOf(forecaster, reports, days)
      .flatMap(({ day, weeks: own }) => own.map((week) => ({ ...week, at: 0, day })));
    return { drafts: [forecaster.draft(days)], weeks };
  });
}

function scoreOf(panels) {
  let [ours, theirs] = [0, 0];
  for (const { drafts, weeks } of panels) {
    const finished = inside.finishDrafts(drafts);
    for (const { at, day, horizon, observed, baseline } of weeks) {
      ours += intervalScore(finished[at].get(day).quantiles[horizon - 1], observed);
      theirs += baseline;
    }
  }
  return ours / theirs;
}

const seasons = [];
for (const name of HUB_SEASONS) seasons.push(await hubSet(name));
const ilinet = [await ilinetSet(2), await ilinetSet(30)];
const weights = inside.SHARED_PRIORS.weekly;
const STEPS = { season: 0.2, week: 0.2, holiday: 0.3, ahead: 0.1, slowGrowth: 0.05, height: 0.015, depth: 0.04 };
/** A step is kept if it lowers the mean log score by this much. */
const WORTH = 0.001;

for (const [out, name] of HUB_SEASONS.entries()) {
  const sets = [...seasons.toSpliced(out, 1), ...ilinet];
  const loss = () => sets.reduce((total, panels) => total + Math.log(scoreOf(panels)) / sets.length, 0);
  for (const key in STEPS) weights[key] = 0;
  let best = loss();
  for (let before = Infinity; best < before;) {
    before = best;
    for (const [key, size] of Object.entries(STEPS))
      for (const step of [size, -size]) {
        weights[key] += step;
        const tried = loss();
        if (tried < best - WORTH) {
          best = tried;
          break;
        }
        weights[key] -= step;
      }
  }
  const chosen = Object.entries(weights).map(([key, weight]) => `${key} ${Number(weight.toFixed(3))}`);
  console.log(`| ${name} | ${scoreOf(seasons[out]).toFixed(3)} | ${chosen.join(", ")} |`);
}
