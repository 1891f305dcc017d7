// Files, URLs and pictures
export type { DownloadOptions } from "./node/download.ts";
export { svgToPng } from "./node/png.ts";
export { openSource, type SourceOptions } from "./node/sources.ts";

// Threads, checkpoints and the queue
export { checkpointRunner, type CheckpointOptions } from "./node/running/checkpoint-runner.ts";
export { queueRunner, type QueueOptions } from "./node/running/queue-runner.ts";
export { runWorker, type WorkerOptions, type WorkerResult } from "./node/running/queue-worker.ts";
export { ShardFinished, type Shard } from "./node/running/shard.ts";
export { threadRunner, type ClosableRunner } from "./node/running/thread-runner.ts";
