import { InputError } from "../../src/errors/input-error.ts";
import type { Notice } from "../../src/errors/notice.ts";
import { builtinModelNames } from "../../src/model/catalogue.ts";
import type { Moment } from "../../src/model/measures/clock.ts";
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import type { Values } from "../../src/model/parameters.ts";
import { timeUnitOf } from "../../src/study/scenario/quantities.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { changeablesOf, dialsOf, type Dial } from "./dials.ts";
import { changesTo, openCurve, type ComparisonInput } from "./open-curve.ts";
import type { ModelSource } from "./open-model.ts";
import type { Curve } from "./settings.ts";
import { solveCurve, type Solved } from "./solve-curve.ts";
import { watchablesOf } from "./watched.ts";

/** What the command needs to run a curve. */
export interface Recipe {
  /** The model's own name. */
  model: string;
  /** Absent for one that is run from its saved fit. */
  source?: ModelSource;
  values: Values;
  file: Scenarios;
  from?: Moment;
  until: Moment;
}

/** One model's part in the comparison. A fault in one leaves the others drawn, and its own sliders at hand. */
export interface Compared {
  name: string;
  description?: string;
  /** That of its own parameters, if they name one. */
  unit?: string;
  dials: Dial[];
  /** The parameters that a measure can change, and the values that can be watched. */
  changeables: Dial[];
  watchables: [name: string, label: string][];
  /** For a fit: the values that were changed, and its doubts if the tab holds it. */
  fit?: { changed: string[]; held?: { concerns: Notice[]; notes: string[] } };
  recipe?: Recipe;
  solved?: Solved;
  fault?: string;
}

async function compare(curve: Curve, input: ComparisonInput): Promise<Compared> {
  const changed = changesTo(curve);
  const compared: Compared = {
    name: curve.model,
    dials: [],
    changeables: [],
    watchables: [],
    fit: curve.fit && { changed },
  };
  try {
    const opened = await openCurve(curve, input);
    const { subject, held, source, file, momentAt } = opened;
    const { model, values, timeUnit } = subject;
    const unit = timeUnitOf(model);
    const describe = (resolved?: Values): Pick<Compared, "dials" | "changeables"> => {
      const dials = dialsOf(model, values, { resolved, estimates: curve.fit?.estimates, units: [unit, timeUnit] });
      return { dials: subject.replays ? [] : dials, changeables: changeablesOf(model, dials) };
    };
    Object.assign(compared, { name: curve.fit ? curve.model : model.name, description: model.description, unit });
    Object.assign(compared, { watchables: watchablesOf(model) }, describe());
    if (held) compared.fit = { changed, held: { concerns: held.subject.concerns, notes: held.notes } };
    const solved = await solveCurve(opened, input);
    const from = solved.from === undefined ? undefined : momentAt(solved.from);
    const recipe = { model: compared.name, source, values, file, from, until: momentAt(input.until) };
    return { ...compared, ...describe(solved.parameters), recipe, solved };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...compared, fault: error.text };
  }
}

/** A name travels with its curve into legends, tables and saved charts, so it says what the curve is. */
function kindOf({ model, fit }: Curve, { fit: found }: Compared): string {
  if (!fit) return model === EDITED_MODEL ? " (yours)" : "";
  const kind = found?.changed.length ? "changed from a fit" : found?.held ? "fit" : "from a fit";
  return ` (${kind}${fit.supported === false ? ", not supported" : ""})`;
}

export async function compareModels(input: ComparisonInput): Promise<{ curves: Compared[]; catalogue: string[] }> {
  const curves: Compared[] = [];
  for (const curve of input.curves) curves.push(await compare(curve, input));
  const names = curves.map((compared, index) => compared.name + kindOf(input.curves[index], compared));
  for (const [index, name] of names.entries()) {
    const place = names.slice(0, index + 1).filter((other) => other === name).length;
    curves[index].name = place > 1 || names.lastIndexOf(name) > index ? `${name} #${place}` : name;
  }
  return { curves, catalogue: builtinModelNames() };
}
