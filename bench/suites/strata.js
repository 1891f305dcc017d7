import { readFileSync } from "node:fs";
import { builtinModel, readAgeGroups, scenario, simulate, withAgeGroups } from "../../dist/index.js";
import { checkAnswer, data, secondsPerCall } from "../measure.js";

const [reference] = JSON.parse(
  readFileSync(new URL("../../test/reference/age-final-sizes.json", import.meta.url), "utf8"),
);
const timed = async (work, call) => ({ work, value: 1000 * (await secondsPerCall(call)), unit: "ms" });

export default async function* () {
  const ageGroups = await readAgeGroups(readFileSync(data(reference.contacts)), readFileSync(data(reference.ages)));
  const seir = builtinModel("seir");
  const divided = withAgeGroups(seir, ageGroups);
  simulate(divided).strata.forEach(({ name, finalSize }, group) =>
    checkAnswer(`the final size of group ${name}`, finalSize, reference.finalSize[group], 1e-4),
  );
  yield { ...(await timed("SEIR in 18 age groups, a year of daily values", () => simulate(divided))), atMost: 20 };
  yield await timed("  with dividing and compiling the model", () => simulate(withAgeGroups(seir, ageGroups)));
  const scenarios = { closure: [{ reduce: 0.5, from: 40, duration: 90 }] };
  yield await timed("The weakest closure within a capacity, in SEIR", () =>
    scenario(seir, { scenarios }, { capacity: 1e5, find: "weakest" }),
  );
}
