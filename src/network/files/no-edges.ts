import { listSome, quote } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { holdsArrow } from "./arrows.ts";
import type { EdgeLayout } from "./edge-layout.ts";

const SEPARATE = 'Put a space, a tab, a comma or an arrow between the two ends, as in "anna ben" or "anna -> ben".';
/** Two runs of letters or digits with something else between them, as in "1-2" and "anna:ben". */
const JOINED = /[\p{L}\p{N}][^\p{L}\p{N}_.\s]+[\p{L}\p{N}]/u;

/** Why a list gave no edge, from its opening rows and the markers that stood for missing ends. */
export function explainNoEdges({ header }: EdgeLayout, body: string[][], markers: string[]): InputError {
  const refusal = (cause: string): InputError => new InputError(`The graph file gives no edges: ${cause}`);
  const columns = `say what the columns are with ${option("columnRoles")}.`;
  if (body.length === 0)
    return refusal(
      `nothing follows its header, ${quote(header?.join(" ") ?? "")}. If that is an edge, add ${option("header", false)}.`,
    );
  if (markers.length > 0)
    return refusal(`its rows have a missing end (${listSome(markers.map(quote))}). Fill them in, or ${columns}`);
  const example = quote(body[0].join(" ").trim());
  if (!header && body.every((cells) => cells.length === 1))
    return refusal(`each line, such as ${example}, is a single label. ${SEPARATE}`);
  return refusal(`no row, such as ${example}, has both a source and a target. Fill them in, or ${columns}`);
}

/** Where a separator was not recognised, the words of a title would be the only edge. */
export function refuseJoinedEnds(body: string[][]): void {
  const lone = body.filter((cells) => cells.length === 1).flat();
  const ends = new Set(body.filter((cells) => cells.length > 1).flatMap((cells) => cells.slice(0, 2)));
  const isJoined = (text: string): boolean => JOINED.test(text);
  if (lone.length <= body.length / 2 || !lone.every(isJoined) || [...ends].some(isJoined)) return;
  throw new InputError(
    `Most lines of the graph file, such as ${quote(lone[0])}, are a single label and give no edge. ${SEPARATE}`,
  );
}

/** A column of whole edges, such as "anna -> ben", is not a column of nodes. */
export function refuseArrowColumn({ roles }: EdgeLayout, body: string[][]): void {
  for (const column of [roles.indexOf("source"), roles.indexOf("target")]) {
    if (body.length === 0 || !body.every((cells) => holdsArrow(cells[column] ?? ""))) continue;
    throw new InputError(
      `Column ${column + 1} of the graph file holds whole edges, such as ${quote(body[0][column])}. Save that column alone as text, or give each end a column.`,
    );
  }
}
