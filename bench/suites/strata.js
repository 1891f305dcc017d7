import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtinModel, readAgeGroups, scenario, simulate, withAgeGroups } from "../../dist/index.js";
import { checkAnswer, cli, data, measureProcess, median, scratch, secondsPerCall } from "../measure.js";

const [reference] = JSON.parse(
  readFileSync(new URL("../../test/reference/age-final-sizes.json", import.meta.url), "utf8"),
);
const timed = async (work, call) => ({ work, value: 1000 * (await secondsPerCall(call)), unit: "ms" });

/** A hundred towns of unlike size and sociability, each of which meets every other a little. */
function writePatches() {
  const towns = Array.from({ length: 100 }, (_, town) => Math.round(1e4 * 100 ** ((town * 0.618) % 1)));
  const mixing = towns.map((_, a) =>
    towns.map((size, b) => (a === b ? 0.7 + 0.4 * ((a * 0.382) % 1) : size / 2e7 / Math.abs(a - b))),
  );
  const rows = towns.map((size, town) => `town${town},${size}\n`);
  writeFileSync(join(scratch, "patches.csv"), `patch,size\n${rows.join("")}`);
  writeFileSync(join(scratch, "mixing.csv"), mixing.map((row) => `${row}\n`).join(""));
  return mixing;
}

/** The final sizes z = 1 − exp(−K z), which hold for any law, where K is R0 times the scaled Kronecker product. */
function finalSizes(mixing, contacts, scale) {
  const times = (row, read) => row.reduce((sum, entry, column) => sum + entry * read(column), 0);
  let sizes = mixing.map(() => contacts.map(() => 1));
  for (let round = 0; round < 200; round++) {
    const local = sizes.map((own) => contacts.map((row) => times(row, (age) => own[age])));
    sizes = mixing.map((row) => contacts.map((_, age) => -Math.expm1(-2.5 * scale * times(row, (b) => local[b][age]))));
  }
  return sizes.flat();
}

/** The whole command, from its start to its summary. */
function* asCommand(work, words, mixing, contacts) {
  const all = [cli, "simulate", ...words, "--patches", "patches.csv", "--mixing", "mixing.csv"];
  const toTheEnd = ["--set", "initialInfected=0.01", "--until", 2000, "--every", 1000, "--json"];
  const { summary, strata } = JSON.parse(measureProcess(...all, ...toTheEnd).output);
  checkAnswer("R0", summary.R0, 2.5, 1e-9);
  finalSizes(mixing, contacts, summary.contactScale).forEach((size, group) =>
    checkAnswer(`the final size of ${strata[group].name}`, strata[group].finalSize, size, 1e-3),
  );
  const runs = Array.from({ length: 5 }, () => measureProcess(...all));
  yield { work, value: median(runs.map(({ seconds }) => seconds)), unit: "s", atMost: 3 };
  yield { work: "  its memory", value: median(runs.map(({ megabytes }) => megabytes)), unit: "MB", atMost: 500 };
}

export default async function* () {
  const ageGroups = await readAgeGroups(readFileSync(data(reference.contacts)), readFileSync(data(reference.ages)));
  const seir = builtinModel("seir");
  const divided = withAgeGroups(seir, ageGroups);
  simulate(divided).strata.forEach(({ name, finalSize }, group) =>
    checkAnswer(`the final size of group ${name}`, finalSize, reference.finalSize[group], 1e-4),
  );
  yield { ...(await timed("SEIR in 18 age groups, a year of daily values", () => simulate(divided))), atMost: 20 };
  yield await timed("  with dividing and compiling the model", () => simulate(withAgeGroups(seir, ageGroups)));
  const mixing = writePatches();
  const byAge = ["seir", "--contacts", data(reference.contacts), "--ages", data(reference.ages), "--start-in", "town0"];
  yield* asCommand("A year of SEIR in 100 patches by 18 ages, as a command", byAge, mixing, ageGroups.contacts);
  yield* asCommand("A year of sir-gamma in 100 patches, as a command", ["sir-gamma", "--start-in", "town0"], mixing, [
    [1],
  ]);
  const scenarios = { closure: [{ reduce: 0.5, from: 40, duration: 90 }] };
  yield await timed("The weakest closure within a capacity, in SEIR", () =>
    scenario(seir, { scenarios }, { capacity: 1e5, find: "weakest" }),
  );
}
