import type { JSX } from "preact";
import { CopyButton } from "./copy-button.tsx";

/** As measured in docs/validation/workbench.md. */
const ARITHMETIC =
  "The numbers match to the last digit on an Intel or AMD processor. On others, rounding can move an analysis's " +
  "findings by a millionth, and the loosest limits of its other models severalfold or more.";

/** The commands that give the numbers on the page. */
export function Commands({ lines, note }: { lines: string[]; note?: string | false }): JSX.Element {
  return (
    <section class="card commands">
      <header>
        <h2>The same in a terminal</h2>
        <CopyButton label="Copy" icon="copy" text={() => lines.join("\n")} />
      </header>
      <pre>
        {lines.map((line) => (
          <code data-command>
            {line.split(/ (?=--)/).flatMap((part, index) => [index > 0 && " ", <span>{part}</span>])}
          </code>
        ))}
      </pre>
      {note && <p class="hint">{note}</p>}
      <p class="hint">{ARITHMETIC}</p>
    </section>
  );
}
