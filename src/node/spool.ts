import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { explainWriteFault } from "./atomic-file.ts";

const CHUNK = 2 ** 16;

/**
 * Lines kept on disk, beside the file that they will become, and not in memory. The spool has no name in the folder,
 * so nothing is left behind however the process ends.
 */
export class Spool {
  readonly #destination: string;
  readonly #file: number;
  #pending = "";

  constructor(destination: string) {
    const path = join(dirname(destination), `.epikin-${randomUUID()}.spool`);
    this.#destination = destination;
    this.#file = openSync(path, "wx+");
    unlinkSync(path);
  }

  add(line: string): void {
    this.#pending += `${line}\n`;
    if (this.#pending.length >= CHUNK) this.#flush();
  }

  /** All the lines so far, some at a time. */
  *read(): Generator<string[]> {
    this.#flush();
    const [buffer, decoder] = [new Uint8Array(CHUNK), new TextDecoder()];
    let [position, rest] = [0, ""];
    for (let size; (size = readSync(this.#file, buffer, 0, CHUNK, position)) > 0; position += size) {
      const lines = (rest + decoder.decode(buffer.subarray(0, size), { stream: true })).split("\n");
      rest = lines.pop() ?? "";
      yield lines;
    }
  }

  close(): void {
    closeSync(this.#file);
  }

  #flush(): void {
    try {
      writeFileSync(this.#file, this.#pending);
    } catch (error) {
      throw explainWriteFault(this.#destination, error);
    }
    this.#pending = "";
  }
}
