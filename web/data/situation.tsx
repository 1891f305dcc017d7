import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { TaskState } from "../compute/use-task.ts";
import { Blocks } from "../parts/blocks.tsx";
import { Icon } from "../parts/icon.tsx";
import { useHeldBox } from "../parts/held-boxes.tsx";
import { Fault } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { fileStem } from "../parts/saved-figure.ts";
import { RowActions } from "../parts/table.tsx";
import { casesOrigin } from "./origin.ts";
import { situationCommand } from "./situation-request.ts";

interface SituationProps {
  done: NonNullable<TaskState<"assessSituation">["done"]>;
  onRegion(region: string): void;
}

/** The command's situation report, with live charts. Each region's name in its table leads to that region. */
export function Situation({ done: { input, output }, onRegion }: SituationProps): JSX.Element {
  const { result, screen } = output;
  const [fault, setFault] = useState<string>();
  const isHeld = useHeldBox();
  const choose = useRef(onRegion);
  choose.current = onRegion;
  const command = situationCommand(input);
  const origin = (): ReturnType<typeof casesOrigin> =>
    casesOrigin(input.question, command, input.regions.length === 1 ? input.regions[0] : undefined);
  const save = (format: string): void => {
    if (isHeld()) return;
    import("./save-situation.ts").then(
      ({ saveSituation }) => saveSituation(result, format, fileStem(origin(), "situation"), command),
      () => setFault("The download could not be made. Check that the server still runs, and try again."),
    );
  };
  const body = useMemo(
    () => (
      <RowActions.Provider
        value={new Map(screen.regions.map(([name, region]) => [name, () => choose.current(region)]))}
      >
        <MadeFrom origin={origin}>
          <Blocks blocks={screen.blocks} />
        </MadeFrom>
      </RowActions.Provider>
    ),
    [screen],
  );
  return (
    <section class="card stack situation">
      <header>
        <div>
          <h2>{screen.title}</h2>
          <p class="hint">{screen.subtitle}</p>
        </div>
        <div class="buttons">
          {["HTML", "JSON", "CSV"].map((format) => (
            <button type="button" aria-label={`Download the situation as ${format}`} onClick={() => save(format)}>
              <Icon name="download" />
              {format}
            </button>
          ))}
        </div>
      </header>
      <Fault onDismiss={() => setFault(undefined)}>{fault}</Fault>
      {body}
    </section>
  );
}
