// Folders are copied into one another, and then a file of a fixed name speaks for only one of them. So the name of
// each file of a job holds a label, which stands for everything that its results depend on.
import { join } from "node:path";
import { listSome } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { countOf } from "../../errors/wording.ts";
import { version } from "../../version.generated.ts";
import { jobFiles, LABEL_LENGTH, labelIn, NO_LABEL, readRecord, resultFiles } from "./checkpoint-folder.ts";
import { VERSIONS_READ, writeRecord } from "./checkpoint-folder.ts";
import { fingerprint } from "./plain-data.ts";

/** What `job-<n>.<label>.json` holds, or `job-<n>.json` in format 1. The fingerprint covers the input and every task. */
export interface JobRecord {
  name: string;
  tasks: number;
  fingerprint: string;
  seed?: number;
  version?: string;
}

export interface Claim {
  /** How the paths of this run's files start. */
  stem: string;
  /** Files of results from these inputs. */
  labelled: string[];
  /** Files of results in format 1. Their folder's record fits these inputs, but they may have come from another. */
  unlabelled: string[];
  /** Files of results in format 1 whose record cannot be compared with these inputs. Only their numbers can tell. */
  unmatched: string[];
  /** Whether the folder has results in format 1 that a correction has made obsolete. They are not among the above. */
  isSuperseded: boolean;
}

/** What earlier releases would have recorded for a job's inputs, and for the inputs that they made of the same request. */
export interface FormerFingerprints {
  same(): string[];
  superseded(): string[] | undefined;
  /** Whether those inputs cannot be made again, so that neither list can hold the first release's. */
  isRebuilt: boolean;
}

const MOST_NAMED = 3;

const labelFor = (record: JobRecord, madeBy: string): string =>
  fingerprint([madeBy, record.name, record.fingerprint]).slice(0, LABEL_LENGTH);
const stemOf = (number: number, label: string): string => (label ? `job-${number}.${label}` : `job-${number}`);

/** The files with one label, and what their record says of them. */
function describeFiles(folder: string, number: number, label: string): string {
  const stem = stemOf(number, label);
  const files = label
    ? `${stem}.*`
    : listSome(
        jobFiles(folder, number).filter((name) => labelIn(name) === label),
        MOST_NAMED,
      );
  const record = readRecord<JobRecord>(join(folder, `${stem}.json`));
  if (!record) return `${files} (their record is absent or damaged)`;
  const facts = [
    `a ${record.name} job of ${countOf(record.tasks, "task")}`,
    ...(record.seed === undefined ? [] : [`seed ${record.seed}`]),
    ...((record.version ?? version) === version ? [] : [`made by epikin ${record.version}`]),
  ];
  return `${files} (${facts.join(", ")})`;
}

function refuse(folder: string, number: number, { seed }: JobRecord, foreign: string[], own: string[]): never {
  const describe = (labels: string[]): string =>
    listSome(
      labels.map((label) => describeFiles(folder, number, label)),
      MOST_NAMED,
    );
  const ours = seed === undefined ? "this run's" : `this run's (seed ${seed})`;
  const remedy =
    own.length > 0
      ? `Only ${describe(own)} belong to this run. Move the other job-${number} files to another folder and run this again, ` +
        `which does what is missing. Shards that are copied into one folder need the same command and ${option("seed")}.`
      : `Run the command that made them, with its ${option("seed")}, or give ${option("folder")} a new folder.`;
  throw new InputError(
    `${folder} holds work from different inputs, whose data, model, options or seed are not ${ours}: ` +
      `${describe(foreign)}. Nothing was changed. ${remedy}`,
  );
}

/** Records a run's n-th job, and refuses the folder if any file of that job was saved with other inputs. */
export function claimJob(folder: string, number: number, record: JobRecord, former: FormerFingerprints): Claim {
  const labelsOf = (own: string): string[] =>
    VERSIONS_READ.map((madeBy) => labelFor({ ...record, fingerprint: own }, madeBy));
  const fitting = labelsOf(record.fingerprint);
  const old = readRecord<JobRecord>(join(folder, `${stemOf(number, NO_LABEL)}.json`));
  const isSame = old?.name === record.name && [record.fingerprint, ...former.same()].includes(old.fingerprint);
  const isOther = !isSame && old?.name === record.name;
  const isUnmatched = isOther && former.isRebuilt && old.tasks === record.tasks;
  const obsolete = isOther ? former.superseded() : undefined;
  const isSuperseded = isOther && obsolete !== undefined && (isUnmatched || obsolete.includes(old.fingerprint));
  if (isSame || isSuperseded || isUnmatched) fitting.push(NO_LABEL);
  // Listed before the check, so that no file which comes meanwhile can slip past it.
  const results = resultFiles(folder, number);
  const found = [...new Set(jobFiles(folder, number).map(labelIn))];
  if (found.some((label) => label !== NO_LABEL && !fitting.includes(label)))
    fitting.push(...former.same().flatMap(labelsOf));
  const foreign = found.filter((label) => !fitting.includes(label));
  if (foreign.length > 0)
    refuse(
      folder,
      number,
      record,
      foreign,
      found.filter((label) => fitting.includes(label)),
    );

  const stem = join(folder, stemOf(number, labelFor(record, version)));
  writeRecord(`${stem}.json`, { ...record, version });
  return {
    stem,
    labelled: results.filter((path) => labelIn(path) !== NO_LABEL),
    unlabelled: results.filter((path) => isSame && labelIn(path) === NO_LABEL),
    unmatched: results.filter((path) => isUnmatched && !isSuperseded && labelIn(path) === NO_LABEL),
    isSuperseded,
  };
}
