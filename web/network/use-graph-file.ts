import { useMemo, useState } from "preact/hooks";
import type { ContactGraph } from "../../src/network/contact-graph.ts";
import { useTask } from "../compute/use-task.ts";
import { useChangedFile } from "../parts/files.tsx";
import type { GraphSource } from "./experiment.ts";
import type { Network } from "./settings.ts";

export interface GraphFile {
  /** The graph of the file that the settings name, once it has been read as they say. */
  opened?: { graph: ContactGraph; source: GraphSource };
  /** Whether that file is at hand. It is not after a reload, or where a link was followed. */
  held: boolean;
  busy: boolean;
  refusal?: string;
  /** Its name, if it has been saved again or removed since it was chosen. */
  changed?: string;
  open(files: File[]): void;
}

/** The settings name the file. Every file chosen in this visit is kept by its name, so that Back finds it again. */
export function useGraphFile(network: Network, change: (changes: Partial<Network>) => void): GraphFile {
  const [files, setFiles] = useState<ReadonlyMap<string | undefined, File>>(new Map());
  const { reading } = network;
  const file = files.get(network.file);
  const request = useMemo(() => file && { file, reading }, [file, JSON.stringify(reading ?? {})]);
  const { done, failure, busy } = useTask("openGraph", request);
  const isChanged =
    useChangedFile(useMemo(() => file && [file], [file])) !== undefined || (!busy && failure?.changed !== undefined);
  const opened = useMemo(
    () =>
      done && done.input === request
        ? { graph: done.output, source: { name: done.input.file.name, reading: done.input.reading } }
        : undefined,
    [done, request],
  );
  const open = ([chosen]: File[]): void => {
    setFiles(new Map(files).set(chosen.name, chosen));
    // Choices made for one file mean nothing for another. A file that was asked for may come under any name.
    const isOther = file !== undefined && chosen.name !== file.name;
    const cleared = { reading: undefined, weighted: undefined, replay: undefined, replaySteps: undefined };
    change({ graph: "file", file: chosen.name, ...(isOther && cleared) });
  };
  if (network.graph !== "file") return { held: false, busy: false, open };
  const refusal = busy || isChanged ? undefined : failure?.message;
  return { opened, held: file !== undefined, busy, refusal, changed: isChanged ? file?.name : undefined, open };
}
