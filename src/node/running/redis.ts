import type { Redis } from "ioredis";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { version } from "../../version.generated.ts";
import { serverName } from "../server-name.ts";

/** What a queued job holds. The shared input waits under `inputKey(run)`; the outcome goes to `outcomesKey(run)`. */
export interface QueuedBatch {
  run: string;
  batch: string;
  tasks: string;
}

/** Each version has its own queue, so that one result never mixes two versions' arithmetic. */
export const QUEUE_NAME = `epikin-${version}`;
/** A run's keys lapse this long after its submitter was last heard from, and workers then drop its batches. */
export const KEY_SECONDS = 30;
const CONNECT_MS = 8000;
const LONGEST_RETRY_MS = 2000;

export function inputKey(run: string): string {
  return `${QUEUE_NAME}:${run}:input`;
}

export function outcomesKey(run: string): string {
  return `${QUEUE_NAME}:${run}:outcomes`;
}

export interface RedisAddress {
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  tls?: object;
}

/** The parts of a Redis URL. A refusal never repeats the URL, since it may hold a password. */
export function parseRedisUrl(text: string): RedisAddress {
  const refusal = new InputError(
    `${option("url")} must look like redis://host:6379, or rediss://user:password@host:6379/0 for TLS. ` +
      "Percent-encode the password, or leave it out and set EPIKIN_REDIS_PASSWORD.",
  );
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname) || search || hash) throw refusal;
    const host = hostname.replace(/^\[|\]$/g, "");
    return {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.EPIKIN_REDIS_PASSWORD || undefined,
      tls: protocol === "rediss:" ? serverName(host) : undefined,
    };
  } catch {
    throw refusal;
  }
}

/** The queue's packages, which are installed only by those who use it. */
export async function loadQueuePackages(): Promise<typeof import("bullmq") & { Redis: typeof Redis }> {
  try {
    const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]);
    return { ...bullmq, Redis };
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new InputError(
      `${option("url")} needs two more packages. Run \`npm install bullmq ioredis\` where epikin is installed (with -g if it is global).`,
    );
  }
}

function explainRefusal({ host, port }: RedisAddress, error: NodeJS.ErrnoException): InputError {
  if (/WRONGPASS|NOAUTH|AUTH|password/i.test(error.message))
    return new InputError(
      `Redis at ${host}:${port} wants another password. Put it in the ${option("url")} URL or in EPIKIN_REDIS_PASSWORD.`,
    );
  const cause = error.code ?? error.message.split("\n")[0].slice(0, 80);
  return new InputError(
    `Cannot use Redis at ${host}:${port} (${cause}). Check ${option("url")}, and that the server is running.`,
  );
}

/** Connects, or says why not. Once it has connected, a connection outlasts any absence of the server. */
export async function connect(address: RedisAddress, onNote?: (note: string) => void): Promise<Redis> {
  const { Redis } = await loadQueuePackages();
  const redis = new Redis({
    ...address,
    maxRetriesPerRequest: null,
    disconnectTimeout: 0,
    retryStrategy: (attempt) => Math.min(100 * attempt, LONGEST_RETRY_MS),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("no answer")), CONNECT_MS);
      redis.once("ready", resolve).on("error", reject);
    });
  } catch (error) {
    redis.disconnect();
    throw explainRefusal(address, error as Error);
  } finally {
    clearTimeout(timer);
  }
  let lost = false;
  redis.on("reconnecting", () => {
    if (!lost) onNote?.(`Lost Redis at ${address.host}:${address.port}. Waiting for it to come back.`);
    lost = true;
  });
  return redis.on("ready", () => {
    onNote?.("Redis is back.");
    lost = false;
  });
}
