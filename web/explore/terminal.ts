// The commands that give the page's numbers, and the files that they read.
import { flagOf, withFlags } from "../../src/cli/flag-wording.ts";
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { commandLine } from "../parts/command-line.ts";
import { fileOf, type Brief } from "./briefs.ts";
import { stepOf } from "./calendar.ts";
import type { Comparison } from "./comparison.ts";
import { PLAN, scenarioText } from "./scenario-file.ts";
import { sentFits } from "./sent-fits.ts";

export interface Terminal {
  commands: string[];
  /** Each file's text is made only when it is saved. */
  files: Map<string, () => Promise<string>>;
}

export function terminalOf({ input, curves, calendar }: Comparison, briefs: Brief[]): Terminal {
  const files: Terminal["files"] = new Map();
  /** Names files in order of first use, as plan.yaml, plan-2.yaml and so on. */
  const namer = (stem: string, extension: string): ((key: string, text: () => string) => string) => {
    const keys: string[] = [];
    return (key, text) => {
      const place = keys.includes(key) ? keys.indexOf(key) : keys.push(key) - 1;
      const name = `${stem}${place > 0 ? `-${place + 1}` : ""}.${extension}`;
      files.set(name, async () => text());
      return name;
    };
  };
  const [namePlan, nameFit] = [namer("plan", "yaml"), namer("fit", "json")];
  const planFile = (file: Scenarios): string => namePlan(scenarioText(file), () => scenarioText(file));
  const every = stepOf(calendar, input.until);
  const simulations = curves.flatMap((curve, place) => {
    const { recipe, solved } = curve;
    const file = fileOf(input.curves[place], curve);
    if (!recipe?.source || !solved || !file) return [];
    const { name, text } = recipe.source;
    if (text !== undefined || name === EDITED_MODEL)
      files.set(name, async () => text ?? (await import("../model/first-model.ts")).firstModelText);
    const scenario = file.scenarios[PLAN].length > 0 ? planFile(file) : undefined;
    return solved.ends.map((until, later) =>
      commandLine("simulate", [name], {
        set: recipe.values,
        scenario,
        until,
        every: every === 1 || later ? undefined : every,
      }),
    );
  });
  const scenarios = briefs.flatMap(({ fit, sources, file, options }) => {
    if (input.measures.length === 0 && calendar.end === undefined && input.watch === undefined) return [];
    const {
      models = sources.map(({ name }) => name),
      parameters,
      capacity = [],
      watch,
      from,
      until,
      every,
      seed,
    } = options;
    const sent = sentFits.get(fit);
    const saved = sent && nameFit(fit ?? "", () => JSON.stringify(withFlags(JSON.parse(sent.json))));
    const levels = capacity.map((own) => (typeof own === "number" ? String(own) : Object.entries(own)[0].join("=")));
    const flags = { fit: saved, model: models, set: parameters, watch, capacity: levels, from, until, every, seed };
    return [
      ...(sent ? [`${sent.command} ${flagOf("out")} ${saved}`] : []),
      commandLine("scenario", [planFile(file)], flags),
    ];
  });
  return { commands: [...simulations, ...new Set(scenarios)], files };
}
