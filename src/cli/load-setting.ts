import { dirname, join, sep } from "node:path";
import type { AgeGroups } from "../data/groups/age-groups.ts";
import type { Patches } from "../data/groups/patches.ts";
import type { ReadPatchesOptions } from "../data/groups/read-patches.ts";
import { InputError } from "../errors/input-error.ts";
import type { Scenarios } from "../model/measures/scenarios.ts";
import type { Model } from "../model/model.ts";
import type { Values } from "../model/parameters.ts";
import type { ByGroup } from "../model/strata/division.ts";
import { openFile } from "../node/sources.ts";
import { inSetting, type SettingOptions, withScenario } from "../solve/setting.ts";
import { parseChanges } from "./change-option.ts";
import { loadDocument } from "./model-options.ts";
import { readNumber } from "./options.ts";
import type { GroupFlags, SettingFlags } from "./setting-options.ts";

/** `["a=1,2", "b=0.5@60..80"]` gives `{ a: [1, 2], b: { "60..80": 0.5 } }`. */
export function parseByGroup(texts: readonly string[] = []): ByGroup {
  const found = new Map<string, ByGroup[string]>();
  for (const text of texts) {
    const [, name = "", list = "", groups] = /^([^=]+)=([^@]+)(?:@(.+))?$/.exec(text) ?? [];
    const values = list.split(",").map(readNumber);
    if (!values.every((value) => value !== undefined) || (groups !== undefined && values.length > 1))
      throw new InputError(
        `--by-group ${text}: give a number for each group, as in susceptibility=0.5,1,1, or one for some groups, as in susceptibility=0.5@0-4..15-19.`,
      );
    const earlier = found.get(name);
    if (earlier && (groups === undefined || Array.isArray(earlier)))
      throw new InputError(`--by-group gives ${name} twice. Keep one list, or name the groups each time.`);
    found.set(
      name,
      groups === undefined ? values : { ...(earlier as Record<string, number> | undefined), [groups]: values[0] },
    );
  }
  return Object.fromEntries(found);
}

async function loadAges({ contacts, ages }: GroupFlags): Promise<AgeGroups | undefined> {
  if (contacts === undefined && ages === undefined) return undefined;
  if (contacts === undefined || ages === undefined) throw new InputError("Age groups need both --contacts and --ages.");
  const { readAgeGroups } = await import("../data/groups/read-age-groups.ts");
  return readAgeGroups(await openFile(contacts), await openFile(ages));
}

/** "gravity", "gravity(2)" or "gravity(2, 15)". Nothing for any other text, which is a file. */
export function parseGravity(text: string): ReadPatchesOptions["gravity"] {
  const found = /^gravity\s*(?:\((.*))?$/i.exec(text.trim());
  if (!found) return undefined;
  const numbers =
    found[1]
      ?.replace(/\)$/, "")
      .split(",")
      .map((part) => readNumber(part.trim())) ?? [];
  if (numbers.length > 2 || numbers.includes(undefined))
    throw new InputError(`--mixing ${text}: give the power and then the distance, as in "gravity(3, 10)".`);
  return { power: numbers[0], distance: numbers[1] };
}

async function loadPatches(flags: GroupFlags, ageGroups?: AgeGroups): Promise<Patches | undefined> {
  const { patches, mixing, migration, daytimeShare } = flags;
  if (patches === undefined) {
    if ((mixing ?? migration ?? daytimeShare) === undefined) return undefined;
    throw new InputError("--mixing, --migration and --daytime-share need --patches, the places' names and sizes.");
  }
  const { readPatches } = await import("../data/groups/read-patches.ts");
  const gravity = mixing === undefined ? undefined : parseGravity(mixing);
  return readPatches(await openFile(patches), {
    ...{ gravity, daytimeShare, ageGroups },
    mixing: mixing === undefined || gravity ? undefined : await openFile(mixing),
    migration: migration === undefined ? undefined : await openFile(migration),
  });
}

export async function loadGroups(flags: GroupFlags): Promise<SettingOptions> {
  const { atRisk, startIn, stay } = flags;
  const ageGroups = await loadAges(flags);
  const patches = await loadPatches(flags, ageGroups);
  return { byGroup: parseByGroup(flags.byGroup), atRisk, startIn, stay, ageGroups, patches };
}

/** A scenario file, with the tables that lie beside it. */
export async function loadScenarios(location: string): Promise<Scenarios> {
  const { readScenarios } = await import("../model/measures/read-scenarios.ts");
  const open = (path: string): ReturnType<typeof openFile> => {
    if (/^https?:\/\//i.test(location))
      throw new InputError("A downloaded scenario file cannot name other files. Save it and its tables in one folder.");
    return openFile(path === "-" ? `${dirname(location)}${sep}-` : join(dirname(location), path));
  };
  const text = await loadDocument(location, String);
  return readScenarios(text, { open }).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${location}: ${error.text}`, error.place) : error;
  });
}

export async function loadSetting(model: Model, flags: SettingFlags, parameters: Values): Promise<Model> {
  const { scenario, scenarioName: name } = flags;
  const options = { ...(await loadGroups(flags)), parameters, changes: parseChanges(flags.change) };
  if (scenario !== undefined) return withScenario(model, await loadScenarios(scenario), { ...options, name });
  if (name !== undefined) throw new InputError("--scenario-name needs --scenario, the file that holds it.");
  return inSetting(model, [], { offset: 0 }, options).model;
}
