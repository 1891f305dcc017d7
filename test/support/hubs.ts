// Small hubs of several shapes, and data for them.
import type { Series } from "../../src/data/series.ts";
import type { ModelTask, Tasks } from "./hub-validator.ts";

export const optional = (...values: (string | number)[]) => ({ required: null, optional: values });
export const required = (...values: (string | number)[]) => ({ required: values, optional: null });
const NONE = { required: null, optional: null };
const LEVELS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 0.99];

export const dates = (first: string, count: number, step = 7): string[] =>
  Array.from({ length: count }, (_, at) => new Date(Date.parse(first) + at * step * 864e5).toISOString().slice(0, 10));

export const quantile = (
  is_required = true,
  levels = LEVELS,
  value: ModelTask["output_type"][string]["value"] = { type: "double", minimum: 0 },
) => ({
  is_required,
  output_type_id: { required: levels },
  value,
});
const pmf = (ids: string[]) => ({
  is_required: false,
  output_type_id: { required: ids },
  value: { type: "double", minimum: 0, maximum: 1 },
});
export const sample = (compound_taskid_set: string[], count = 100, type = "character") => ({
  is_required: false,
  output_type_id_params: {
    type,
    max_length: 6,
    min_samples_per_task: count,
    max_samples_per_task: count,
    compound_taskid_set,
  },
  value: { type: "integer", minimum: 0 },
});

export function task(
  id: string,
  ids: ModelTask["task_ids"],
  outputs: ModelTask["output_type"],
  metadata = {},
): ModelTask {
  const usual = { target_units: "count", target_type: "continuous", is_step_ahead: true, time_unit: "week" };
  return {
    task_ids: { target: optional(id), ...ids },
    output_type: outputs,
    target_metadata: [{ target_id: id, target_keys: { target: id }, ...usual, ...metadata }],
  };
}

export const hubOf = (round_id: string, ...model_tasks: ModelTask[]): Tasks => ({
  rounds: [{ round_id, round_id_from_variable: true, model_tasks }],
});

export const stateIds = {
  reference_date: optional(...dates("2024-11-23", 20)),
  horizon: optional(-1, 0, 1, 2, 3),
  location: optional("US", "01", "06", "13"),
  target_end_date: optional(...dates("2024-11-02", 30)),
};
const seasonal = { ...stateIds, horizon: NONE, target_end_date: NONE };

/** Saturdays, FIPS codes and horizons from 0, with changes and peaks. */
export const stateHub = hubOf(
  "reference_date",
  task(
    "wk flu hosp rate change",
    stateIds,
    { pmf: pmf(["large_decrease", "decrease", "stable", "increase", "large_increase"]) },
    { target_type: "ordinal" },
  ),
  task("wk inc flu hosp", stateIds, { quantile: quantile(), sample: sample(["reference_date", "location", "target"]) }),
  task("peak inc flu hosp", seasonal, { quantile: quantile(false) }, { is_step_ahead: false }),
  task(
    "peak week inc flu hosp",
    seasonal,
    { pmf: pmf(dates("2024-11-23", 12)) },
    { is_step_ahead: false, target_type: "date" },
  ),
  task(
    "wk inc flu prop ed visits",
    stateIds,
    { quantile: quantile(false, LEVELS, { type: "double", minimum: 0, maximum: 1 }) },
    { target_units: "proportion" },
  ),
);

export const countryIds = {
  origin_date: optional(...dates("2024-10-16", 20)),
  target_end_date: optional(...dates("2024-10-06", 30)),
  horizon: optional(-1, 0, 1, 2, 3, 4),
  location: optional("DE", "CZ", "GR", "GB-SCT"),
};
const countryOutputs = {
  quantile: quantile(),
  median: { is_required: false, output_type_id: { required: null }, value: { type: "double", minimum: 0 } },
};

/** Rounds on Wednesdays, weeks to Sundays, country codes and rates. */
export const countryHub = hubOf(
  "origin_date",
  ...["ILI incidence", "ARI incidence"].map((id) =>
    task(id, { ...countryIds, target: required(id) }, countryOutputs, { target_units: "cases per 100,000 population" }),
  ),
);

export const RISE = [30, 34, 31, 40, 45, 58, 66, 85, 99, 130, 152, 200];

/** Counts that end on a date, `step` days apart. */
export function counts(region: string | undefined, last: string, values: (number | null)[] = RISE, step = 7): Series {
  return { kind: "incidence", name: "value", region, time: dates(last, values.length, -step).reverse(), values };
}
