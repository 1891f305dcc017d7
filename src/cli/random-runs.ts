import type { Model } from "../model/model.ts";
import type { View } from "../report/page.ts";
import { simulateStochastic, type StochasticOptions } from "../solve/stochastic/simulate-stochastic.ts";
import { withRunControl } from "./options.ts";
import { emit, type OutputOptions } from "./output.ts";
import type { RandomRunFlags } from "./random-run-options.ts";

/** What `simulate --stochastic` does. */
export async function runAtRandom(
  model: Model,
  options: StochasticOptions,
  flags: RandomRunFlags & OutputOptions,
): Promise<void> {
  const { runs, seed, method, step } = flags;
  const result = await withRunControl(flags, "Running", (control) =>
    simulateStochastic(model, { ...options, runs, seed, method, step }, control),
  );
  const view = async (): Promise<View> => (await import("../report/views/stochastic.ts")).stochasticView(result, model);
  await emit(result, view, flags);
}
