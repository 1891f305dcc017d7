export type { Runner } from "./numerics/jobs.ts";
export { svgToPng } from "./node/png.ts";
export { checkpointRunner, type CheckpointOptions } from "./node/running/checkpoint-runner.ts";
export { queueRunner, type QueueOptions } from "./node/running/queue-runner.ts";
export { runWorker, type WorkerOptions, type WorkerResult } from "./node/running/queue-worker.ts";
export { ShardFinished } from "./node/running/shard.ts";
export { threadRunner, type ClosableRunner } from "./node/running/thread-runner.ts";
export { openSource } from "./node/sources.ts";
export type { DownloadOptions } from "./node/download.ts";
