import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { changedAmong, describeChange } from "../compute/changed-files.ts";
import { Icon } from "./icon.tsx";
import { Refusal } from "./messages.tsx";

interface FileProps {
  onFiles(files: File[]): void;
  children: ComponentChildren;
}

export function FileButton(props: FileProps & { multiple?: boolean; primary?: boolean }): JSX.Element {
  const { onFiles, children, multiple, primary } = props;
  const take = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    input.value = "";
  };
  return (
    <label class={primary ? "button primary" : "button"}>
      <input type="file" class="unseen" multiple={multiple} onChange={({ currentTarget }) => take(currentTarget)} />
      <Icon name="upload" />
      {children}
    </label>
  );
}

/** The name of an open file that was saved again, looked for when the user comes back to the page or changes a field. */
export function useChangedFile(files: readonly File[] | undefined): string | undefined {
  const [found, setFound] = useState<{ among: readonly File[]; name?: string }>();
  useEffect(() => {
    if (!files) return;
    const look = (): void => void changedAmong(files).then((name) => name && setFound({ among: files, name }));
    const listening = new AbortController();
    for (const type of ["focus", "change"]) addEventListener(type, look, { signal: listening.signal });
    look();
    return () => listening.abort();
  }, [files]);
  return found?.among === files ? found?.name : undefined;
}

/** Says that an open file was saved again or removed, and offers to open it afresh. */
export function ChangedFile({ name, onFiles }: { name?: string; onFiles(files: File[]): void }): JSX.Element | null {
  if (name === undefined) return null;
  return (
    <Refusal about={name}>
      <p>{describeChange(name)}</p>
      <FileButton multiple onFiles={onFiles}>
        Open it again
      </FileButton>
    </Refusal>
  );
}

/** A view that takes files dropped anywhere on it. */
export function DropTarget({
  layout,
  busy,
  onFiles,
  children,
}: FileProps & { layout: string; busy: boolean }): JSX.Element {
  const [over, setOver] = useState(false);
  const drop = (event: DragEvent): void => {
    setOver(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    onFiles([...event.dataTransfer.files]);
  };
  return (
    <div
      class={layout}
      aria-busy={busy}
      data-dropping={over || undefined}
      onDragOver={({ dataTransfer }) => setOver(dataTransfer?.types.includes("Files") ?? false)}
      onDragLeave={() => setOver(false)}
      onDropCapture={drop}
    >
      {children}
    </div>
  );
}
