// Rows that name a relation between the ends, as in Cytoscape's SIF: `anna knows ben cara`.
import { quote } from "../../data/names.ts";
import { isMissing, isNumber } from "../../data/table/numbers.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { isMark } from "./arrows.ts";
import { isMoment } from "./contact-times.ts";
import { overlap } from "./edge-columns.ts";
import { labelOf } from "./node-labels.ts";

const RELATION =
  /^(p[pdrm]|interact(s|ion)?|contact(s|ed)?|meets|met|knows|infect(s|ed)|friends?|links?|linked|visit(s|ed)|to|with)([-_ ](with|to|of|by))?$/i;
const PREPOSITION = /^(with|to|of|by|from)$/;
const MOST_RELATION_WORDS = 4;
/** Above this share of values in common, two columns may well hold the same nodes. */
const MUCH_OVERLAP = 0.3;

/** What follows a row's first target. */
export type AfterTarget = "weight" | "targets";

/** The source and what follows the relation, which may be several words, as in "lives with". */
function withoutRelation(cells: string[]): string[] {
  const words = cells.slice(1, -1).slice(0, MOST_RELATION_WORDS);
  const length =
    1 +
    Math.max(
      0,
      words.findLastIndex((word) => PREPOSITION.test(word)),
    );
  return [cells[0], ...cells.slice(1 + length)];
}

function undecided(row: string[], readings: string, first: string[], second: string[]): InputError {
  return new InputError(
    `In the graph file's rows, such as ${quote(row.join(" "))}, ${readings}. Say what the columns are, with ${option("columnRoles", first)} or ${option("columnRoles", second)}.`,
  );
}

/** The two ends of edges draw on the same labels, and a relation on a few words of its own. */
function hasRelations(rows: string[][]): boolean {
  const middles = rows.map((row) => row[1]);
  const [sources, targets] = [0, 1].map((end) => rows.map((row) => withoutRelation(row)[end]));
  if (middles.every((text) => isMark(text) || RELATION.test(text)) && !sources.some(isMoment))
    return !sources.some((text) => middles.includes(text));
  const ends = [...sources, ...targets].filter((text) => text !== "");
  if (middles.includes("") || ends.some(isMoment)) return false;
  const areNumbers = sources.every(isNumber);
  if (areNumbers !== targets.every(isNumber) || (areNumbers && middles.some(isNumber))) return false;
  const known = new Set(ends.filter((text) => !isMissing(text)).map(labelOf));
  const alsoNodes = middles.filter((text) => known.has(labelOf(text))).length;
  const shared = overlap(
    sources.filter((text) => !isMissing(text)),
    targets,
  );
  const kinds = new Set(middles).size;
  if (alsoNodes === 0 && shared > 0 && (!areNumbers || kinds === 1)) return true;
  const isDoubtful =
    areNumbers || alsoNodes > 0
      ? shared > MUCH_OVERLAP && kinds <= rows.length / 2 && alsoNodes < rows.length / 4
      : kinds < new Set(targets).size;
  if (!isDoubtful) return false;
  const readings = "the second column could be a node, or the kind of contact";
  throw undecided(
    rows[0],
    readings,
    ["source", "skip", "target"],
    ["source", "target", areNumbers ? "weight" : "skip"],
  );
}

/** Undefined unless the opening rows have a relation in their second column. */
export function findRelations(opening: string[][]): AfterTarget | undefined {
  const rows = opening.filter((row) => row.length > 2);
  if (rows.length <= opening.filter((row) => row.length === 2).length || !hasRelations(rows)) return undefined;
  const lists = rows.map(withoutRelation);
  const further = lists.flatMap((list) => list.slice(2));
  const ends = lists.flatMap((list) => list.slice(0, 2));
  const isLikeEnds = ends.every(isNumber) ? further.every((text) => /^\d+$/.test(text)) : !further.every(isNumber);
  if (!isLikeEnds) return further.length > 0 ? "weight" : "targets";
  const isRegular = further.length > 0 && lists.length > 1 && lists.every(({ length }) => length === lists[0].length);
  if (isRegular && lists[0].length === 3 && further.every(isNumber) && isMark(rows[0][1])) return "weight";
  if (!isRegular || (!ends.every(isNumber) && overlap(further, ends) > 0)) return "targets";
  const readings =
    "what follows the third column could be more nodes, or facts about one edge. If nodes, give each a line";
  throw undecided(rows[0], readings, ["source", "skip", "target"], ["source", "skip", "target", "weight"]);
}

/** A row as rows of source, target and weight. A lone label stays as it is; undefined if a relation has no target. */
export function edgesOfRelation(cells: string[], after: AfterTarget): string[][] | undefined {
  if (cells.length === 1) return [cells];
  const [source, ...rest] = withoutRelation(cells);
  if (rest.length === 0) return undefined;
  return after === "weight" ? [[source, ...rest]] : rest.filter(Boolean).map((target) => [source, target]);
}
