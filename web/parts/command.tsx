import type { JSX } from "preact";
import { CopyButton } from "./copy-button.tsx";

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
    </section>
  );
}
