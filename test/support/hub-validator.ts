// Checks a submission's text against a tasks.json by the hubverse's rules. It shares no code with the writer.
type Scalar = string | number;
interface Lists {
  required?: Scalar[] | null;
  optional?: Scalar[] | null;
}
interface Output {
  is_required?: boolean;
  output_type_id?: Lists;
  output_type_id_params?: {
    type: string;
    max_length?: number;
    min_samples_per_task: number;
    max_samples_per_task: number;
    compound_taskid_set?: string[];
  };
  value: { type: string; minimum?: number; maximum?: number };
}
export interface ModelTask {
  task_ids: Record<string, Lists>;
  output_type: Record<string, Output>;
  target_metadata?: object[];
}
export interface Tasks {
  rounds: { round_id: string; round_id_from_variable: boolean; model_tasks: ModelTask[] }[];
}
export type CsvRow = Record<string, string>;

export function parseCsv(text: string): CsvRow[] {
  const [header, ...lines] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

const texts = (values?: Scalar[] | null): string[] => (values ?? []).map(String).filter((value) => value !== "NA");
const listed = (lists?: Lists): string[] => [...texts(lists?.required), ...texts(lists?.optional)];
const allows = (lists: Lists | undefined, cell: string): boolean =>
  listed(lists).length > 0 ? listed(lists).includes(cell) : cell === "";

function groupBy(rows: CsvRow[], columns: string[]): CsvRow[][] {
  const groups = new Map<string, CsvRow[]>();
  for (const row of rows) {
    const key = columns.map((column) => row[column]).join("|");
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return [...groups.values()];
}

function* unitFaults(
  rows: CsvRow[],
  type: string,
  { output_type_id: ids, output_type_id_params: params, value }: Output,
): Generator<string> {
  const sorted = rows.toSorted((a, b) => Number(a.output_type_id) - Number(b.output_type_id));
  const values = sorted.map((row) => Number(row.value || NaN));
  if (!values.every((own) => own >= (value.minimum ?? -Infinity) && own <= (value.maximum ?? Infinity)))
    yield "a value is out of range";
  if (value.type === "integer" && !rows.every((row) => /^\d+$/.test(row.value))) yield "a value is not whole";
  if (["quantile", "cdf"].includes(type) && values.some((own, at) => own < values[at - 1])) yield "values descend";
  if (type === "pmf" && values.reduce((a, b) => a + b) !== 1) yield "probabilities do not sum to 1";
  if (!params && !rows.every((row) => allows(ids, row.output_type_id))) yield "an id is not listed";
  if (!texts(ids?.required).every((id) => rows.some((row) => row.output_type_id === id)))
    yield "a required id is missing";
  if (!params) return;
  if (rows.length < params.min_samples_per_task || rows.length > params.max_samples_per_task)
    yield "the sample count is wrong";
  if (
    rows.some(
      ({ output_type_id: id }) =>
        id.length > (params.max_length ?? 99) || (params.type === "integer" && !/^\d+$/.test(id)),
    )
  )
    yield "a sample id is malformed";
}

function* taskFaults({ task_ids: ids, output_type: outputs }: ModelTask, rows: CsvRow[]): Generator<string> {
  const columns = Object.keys(ids);
  for (const [type, output] of Object.entries(outputs)) {
    const own = rows.filter((row) => row.output_type === type);
    for (const unit of groupBy(own, columns))
      for (const fault of unitFaults(unit, type, output)) yield `${type}: ${fault}`;
    const isRequired = output.is_required ?? Boolean(output.output_type_id?.required);
    if (isRequired && groupBy(own, columns).length < groupBy(rows, columns).length) yield `${type} is required`;
    const compound = output.output_type_id_params?.compound_taskid_set;
    if (!compound) continue;
    const rest = columns.filter((column) => !compound.includes(column));
    for (const sample of groupBy(own, ["output_type_id"])) {
      if (groupBy(sample, compound).length > 1) yield "a sample spans compound tasks";
      if (sample.length !== groupBy(own, rest).length) yield "a sample is incomplete";
    }
  }
  for (const [column, { required }] of Object.entries(ids)) {
    const others = columns.filter(
      (other) => other !== column && !(column === "horizon" && other === "target_end_date"),
    );
    for (const group of groupBy(rows, others))
      for (const value of texts(required))
        if (!group.some((row) => row[column] === value)) yield `${column} ${value} is required`;
  }
}

/** Each distinct fault of a submission for the round at `index`. */
export function hubFaults(csv: string, tasks: Tasks, index = 0): string[] {
  const { model_tasks: modelTasks, round_id: roundId, round_id_from_variable: isColumn } = tasks.rounds[index];
  const rows = parseCsv(csv);
  const columns = [...new Set(modelTasks.flatMap((task) => Object.keys(task.task_ids)))];
  const keys = [...columns, "output_type", "output_type_id"];
  const taskOf = new Map(
    rows.map((row) => [
      row,
      modelTasks.find(
        (task) =>
          row.output_type in task.output_type && columns.every((column) => allows(task.task_ids[column], row[column])),
      ),
    ]),
  );
  const faults = [
    Object.keys(rows[0]).sort().join() !== [...keys, "value"].sort().join() && "the columns are wrong",
    groupBy(rows, keys).length < rows.length && "a row is repeated",
    isColumn && groupBy(rows, [roundId]).length > 1 && "there are several rounds",
    rows.some((row) => !taskOf.get(row)) && "no task takes a row",
    ...modelTasks.flatMap((task) => [
      ...taskFaults(
        task,
        rows.filter((row) => taskOf.get(row) === task),
      ),
    ]),
  ];
  return [...new Set(faults.filter((fault) => fault !== false))];
}
