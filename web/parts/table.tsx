import { createContext, type JSX } from "preact";
import { useContext, useState } from "preact/hooks";
import { formatNumber } from "../../src/errors/wording.ts";
import { formatCell, numericColumns } from "../../src/report/cell.ts";
import type { Table } from "../../src/report/page.ts";

const ROWS_AT_A_TIME = 500;
const LONGEST_UNBROKEN = 28;

/** An estimate's interval may move to a second line, but is not itself broken. */
function breakable(text: string): JSX.Element | string {
  const [, estimate, interval] = /^(\S+) (\(\S+ to \S+\))$/.exec(text) ?? [];
  if (!interval) return text;
  return (
    <span class="estimate">
      <span>{estimate}</span> <span>{interval}</span>
    </span>
  );
}

/** What to do for a row, by the text of its first cell, which is then a button. */
export const RowActions = createContext(new Map<string, () => void>());

export function DataTable({ table, label }: { table: Table; label?: string }): JSX.Element {
  const { columns, rows, caption } = table;
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const actions = useContext(RowActions);
  const contentOf = (text: string, column: number): JSX.Element | string =>
    column === 0 && actions.has(text) ? (
      <button type="button" class="inline" onClick={actions.get(text)}>
        {text}
      </button>
    ) : (
      breakable(text)
    );
  const numeric = numericColumns(table);
  const classOf = (text: string, column: number): string | undefined =>
    numeric[column] ? "number" : text.length > LONGEST_UNBROKEN ? "prose" : undefined;
  return (
    <div class="table">
      <div class="scroll" tabIndex={0} role="group" aria-label={label ?? `Table of ${columns.join(", ")}`}>
        <table class={table.dense ? "dense" : undefined}>
          <thead>
            <tr>
              {columns.map((name, column) =>
                name ? (
                  <th scope="col" class={classOf("", column)}>
                    {name}
                  </th>
                ) : (
                  <td />
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map((row) => (
              <tr>
                {row.map(formatCell).map((text, column) => (
                  <td class={classOf(text, column)}>{contentOf(text, column)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > shown && (
          <button type="button" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more of the {formatNumber(rows.length)} rows
          </button>
        )}
      </div>
      {caption && <p class="hint">{caption}</p>}
    </div>
  );
}
