import { nameKey, quote } from "../../data/names.ts";
import { isMissing, isNumber } from "../../data/table/numbers.ts";
import { checkChoice } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { isMark } from "./arrows.ts";
import { isMoment } from "./contact-times.ts";
import { labelOf } from "./node-labels.ts";

export const columnRoles = ["source", "target", "weight", "time", "skip"] as const;
export type ColumnRole = (typeof columnRoles)[number];

const END = "(node|vertex|person|individual|actor|user|participant|id|name|v|n|p)?(id|name)?";
const headings: [ColumnRole, RegExp][] = [
  ["source", new RegExp(`^((source|src|from|ego|sender|origin|start|infector)${END}|${END}(from|source)|i|u)$`)],
  [
    "target",
    new RegExp(
      `^((target|tgt|dst|dest|destination|to|alter|receiver|recipient|end|infectee)${END}|${END}(to|target)|j|v)$`,
    ),
  ],
  ["weight", /^(w|(edge)?weights?|value|strength|count|contacts|duration|frequency)$/],
  ["time", /^(t|ts|(contact|unix)?time(stamp|step)?|date(time)?|day|step)$/],
];
/** In fewer rows than this, that no weight equals its target may well be chance. */
const FEW_ROWS = 12;
const PAIRED_ENDINGS = ["12", "01", "ab", "ij", "xy", "uv"];

/** Whether two names differ only in a paired last character, as person1 and person2 do, in either order. */
function arePaired(first: string, second = ""): boolean {
  const stem = first.slice(0, -1);
  return (
    /\p{L}/u.test(stem) &&
    stem === second.slice(0, -1) &&
    PAIRED_ENDINGS.includes([first.at(-1), second.at(-1)].sort().join(""))
  );
}

/** The roles that a row would give its columns if it were the header; undefined unless it names both ends. */
export function rolesByName(names: string[]): ColumnRole[] | undefined {
  const keys = names.map(nameKey);
  const roles = keys.map((key) => headings.find(([, pattern]) => pattern.test(key))?.[0] ?? "skip");
  // In a list of cases, each row names its own case and who infected it.
  const [infector, own] = [/^(infector|infectedby|sourcecase)(id)?$/, /^(case|patient|person)?(id)?$/].map((pattern) =>
    keys.findIndex((key) => key !== "" && pattern.test(key)),
  );
  if (infector >= 0 && own >= 0 && !roles.includes("target")) [roles[infector], roles[own]] = ["source", "target"];
  if (!roles.includes("source") || !roles.includes("target")) {
    const first = keys.findIndex((key, column) => arePaired(key, keys[column + 1]));
    if (first < 0) return undefined;
    roles.splice(first, 2, "source", "target");
  }
  return roles.map((role, column) => (roles.indexOf(role) === column ? role : "skip"));
}

export function checkRoles(given: readonly string[]): ColumnRole[] {
  if (!Array.isArray(given))
    throw new InputError(`${option("columnRoles")} must be a list, such as time,source,target.`);
  const short: Record<string, string> = { i: "source", j: "target", w: "weight", t: "time" };
  const roles = given.map((role) =>
    checkChoice(`role in ${option("columnRoles")}`, Object.hasOwn(short, role) ? short[role] : role, columnRoles),
  );
  const repeated = roles.some((role, column) => role !== "skip" && roles.indexOf(role) < column);
  if (repeated || !roles.includes("source") || !roles.includes("target")) {
    throw new InputError(
      `${option("columnRoles", given)} must name a source and a target, and no role but skip twice.`,
    );
  }
  return roles;
}

/** The share of two columns' distinct values that both have. The two ends of edges draw on the same nodes. */
export function overlap(a: string[], b: string[]): number {
  const [first, second] = [new Set(a.map(labelOf)), new Set(b.map(labelOf))];
  const shared = [...first].filter((value) => second.has(value)).length;
  return shared / (first.size + second.size - shared);
}

/** How far two columns of whole numbers behave as the two ends of edges do. */
function asEnds(a: string[], b: string[]): { shared: number; loops: boolean; oneWay: boolean; scale: number } {
  const signs = new Set(a.map((text, row) => Math.sign(Number(text) - Number(b[row]))));
  const [most, otherMost] = [a, b].map((column) => Math.max(1, ...column.map(Number)));
  return { shared: overlap(a, b), loops: signs.has(0), oneWay: signs.size === 1, scale: most / otherMost };
}

/**
 * Tells `t i j` from `i j w` where all are whole numbers; undefined if it cannot. The ends of edges share their values
 * and their scale, are seldom equal, and are often listed lower first.
 */
function wholeNumbersAreTimed([first, second, third]: string[][]): boolean | undefined {
  const [edges, contacts] = [asEnds(first, second), asEnds(third, second)];
  const inOrder = first.every((text, row) => row === 0 || Number(text) >= Number(first[row - 1]));
  const alike = contacts.shared > 0.2 || (contacts.scale > 0.5 && contacts.scale < 2);
  if (alike && contacts.shared > 0 && edges.shared === 0) return true;
  if (contacts.loops || !alike) return false;
  if (first.length < FEW_ROWS && edges.shared >= contacts.shared && edges.shared > 0 && !edges.loops) return false;
  if (edges.loops && contacts.oneWay) return true;
  if (edges.oneWay && !contacts.oneWay && edges.scale <= 1 && edges.shared >= contacts.shared) return false;
  if (inOrder && ((contacts.shared > 2 * edges.shared && edges.loops) || edges.scale > 2)) return true;
  return edges.shared > 2 * contacts.shared && !contacts.oneWay && !inOrder ? false : undefined;
}

function beginsWithTime(columns: string[][]): boolean {
  const [first, second, third] = columns;
  const isWhole = (text: string): boolean => typeof labelOf(text) === "number";
  if (first.every(isMoment) && !second.some(isMoment)) return true;
  if (!first.every(isNumber) || third.includes("")) return false;
  if (!second.some(isNumber) && !third.some(isNumber)) return true;
  if (!second.every(isWhole) || !third.every(isWhole)) return false;
  const timed = !first.every(isWhole) || wholeNumbersAreTimed(columns);
  if (timed !== undefined) return timed;
  throw new InputError(
    `The graph file's rows, such as ${quote([first[0], second[0], third[0]].join(" "))}, could be timed contacts or weighted edges. ` +
      `Say which, with ${option("columnRoles", ["time", "source", "target"])} or ${option("columnRoles", ["source", "target", "weight"])}.`,
  );
}

/** In `20 a -> b`, the first column is a time, unless it only numbers the lines. */
function rolesAroundArrow(rows: string[][]): ColumnRole[] {
  const rest: ColumnRole[] = ["source", "skip", "target"];
  if (rows.some((row) => row.length > 4)) rest.push(rows.every((row) => isNumber(row[4] ?? "1")) ? "weight" : "skip");
  const isCount = rows.every(([first], index) => parseFloat(first) === index + 1 && !isMoment(first));
  return [isCount ? "skip" : "time", ...rest];
}

/** The roles of columns without known names, from their opening rows. */
export function rolesByContent(rows: string[][]): ColumnRole[] {
  const pairs = rows.filter((row) => row.length > 1);
  const columns = [0, 1, 2, 3].map((column) => pairs.map((row) => row[column] ?? ""));
  if (columns[2].every((text) => text === "")) return ["source", "target"];
  const isPlaced = (text: string): boolean => isMoment(text) || isNumber(text);
  if (columns[2].every(isMark) && columns[0].every(isPlaced) && !columns[3].includes(""))
    return rolesAroundArrow(pairs);
  if (beginsWithTime(columns)) return ["time", "source", "target"];
  const isTime = (text: string): boolean => isMoment(text) || /^1\d{9}(\d{3})?$/.test(text);
  if (columns[2].every(isTime)) return ["source", "target", "time"];
  const given = columns[2].filter((text) => !isMissing(text));
  const third = given.filter(isNumber).length > given.length / 2 ? "weight" : "skip";
  return columns[3].every(isTime) ? ["source", "target", third, "time"] : ["source", "target", third];
}
