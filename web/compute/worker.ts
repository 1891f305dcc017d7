import { InputError } from "../../src/errors/input-error.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import { changedAmong, describeChange, filesIn } from "./changed-files.ts";
import { installNodeMath } from "./math/node-math.ts";
import { taskLoaders, type Reply, type Request } from "./tasks.ts";

installNodeMath();

const reply = (message: Reply): void => postMessage(message);
const onProgress = (done: number, total: number): void => reply({ progress: { done, total } });

addEventListener("message", async ({ data: { name, input } }: MessageEvent<Request>) => {
  // A failure to load is told when the task is run.
  if (input === undefined) return void taskLoaders[name]().catch(() => undefined);
  try {
    const task = (await taskLoaders[name]()) as (input: unknown, control: RunControl) => unknown;
    onProgress(0, 0);
    reply({ output: await task(input, { onProgress }) });
  } catch (error) {
    const changed = await changedAmong(filesIn(input));
    if (changed) reply({ failure: { message: describeChange(changed), changed } });
    else if (error instanceof InputError) reply({ failure: { message: error.text, place: error.place } });
    else reply({ failure: { message: `The computation met a fault of its own: ${String(error)}` } });
  }
});
