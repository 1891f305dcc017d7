import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { Queue } from "bullmq";
import fc from "fast-check";
import { Redis } from "ioredis";
import { beforeAll, expect, onTestFinished, test, type TestContext } from "vitest";
import { InputError } from "../../src/errors/input-error.ts";
import { resultFiles } from "../../src/node/running/checkpoint-folder.ts";
import { queueRunner } from "../../src/node/running/queue-runner.ts";
import { parseRedisUrl, QUEUE_NAME } from "../../src/node/running/redis.ts";
import { runJob } from "../../src/numerics/jobs.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { startEpikin, startRedis, until } from "../support/processes.ts";
import { certificate, listen, relay } from "./servers.ts";

const PASSWORD = "sesame-street";
const RUNS = 400;
const SWEEP =
  `sweep network --side 20 --runs 8 --initial-cluster 3 --vary transmission=0.1:0.5 --samples ${RUNS} --seed 1`.split(
    " ",
  );
let local: unknown;

beforeAll(() => {
  local = epikinJson([...SWEEP, "--threads", 1]);
});

/** Redis, two workers, and a way to submit the sweep and to see how far it has got. */
async function cluster(context: TestContext) {
  const redis = await startRedis(context, PASSWORD);
  const folder = join(scratchFolder(), "saved");
  const workers = [1, 2].map(() =>
    startEpikin(["worker", "--queue", redis.url, "--threads", 1, "--lease", 1, "--json"]),
  );
  await until(() => workers.every(({ output }) => output.stderr.includes("taking work")));
  const submit = () => startEpikin([...SWEEP, "--queue", redis.url, "--checkpoint", folder, "--json"]);
  const savedLines = () =>
    (existsSync(folder) ? resultFiles(folder, 1) : []).flatMap((file) =>
      readFileSync(file, "utf8").split("\n").slice(0, -1),
    );
  const savedTasks = () => savedLines().map((line): number => JSON.parse(line)[0]);

  /** The result equals the local one, and each task was saved exactly once. */
  const expectWhole = async (submitter: ReturnType<typeof submit>) => {
    const { status, stdout, stderr } = await submitter.ended;
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual(local);
    expect(savedTasks().sort((a, b) => a - b)).toEqual([...Array(RUNS).keys()]);
    expect([stdout, stderr, ...workers.map(({ output }) => output.stderr)].join()).not.toContain(PASSWORD);
    return stderr;
  };
  return { redis, workers, submit, savedTasks, expectWhole };
}

function inspect(port: number) {
  const connection = new Redis({ host: "127.0.0.1", port, password: PASSWORD }).on("error", () => undefined);
  onTestFinished(() => connection.disconnect());
  return new Queue(QUEUE_NAME, { connection }).on("error", () => undefined);
}

test("a worker killed while it holds a batch loses nothing", async (context) => {
  const { redis, workers, submit, savedTasks, expectWhole } = await cluster(context);
  const queue = inspect(redis.port);
  const submitter = submit();
  // Both workers are frozen for the count, so the one that dies is sure to hold a batch.
  await until(async () => {
    workers.forEach((worker) => void worker.kill("SIGSTOP"));
    if ((await queue.getActiveCount()) === 2) return true;
    workers.forEach((worker) => void worker.kill("SIGCONT"));
  });
  await workers[0].kill();
  expect(savedTasks().length).toBeLessThan(RUNS);
  void workers[1].kill("SIGCONT");
  await expectWhole(submitter);
  const survivor = await workers[1].kill("SIGINT");
  expect(survivor.status).toBe(0);
  expect(JSON.parse(survivor.stdout).tasks).toBeGreaterThan(0);
});

test("a killed submitter resumes from what it had saved", async (context) => {
  const { submit, savedTasks, expectWhole } = await cluster(context);
  const first = submit();
  await until(() => savedTasks().length > 0);
  await first.kill();
  const saved = savedTasks().length;
  expect(saved).toBeLessThan(RUNS);
  expect(await expectWhole(submit())).toContain(`${saved} of ${RUNS} tasks were found saved`);
});

test("a restart of Redis that forgets everything loses nothing", async (context) => {
  const { redis, submit, savedTasks, expectWhole } = await cluster(context);
  const submitter = submit();
  await until(() => savedTasks().length > 0);
  await redis.server.kill();
  await until(() => submitter.output.stderr.includes("Lost Redis"));
  expect(savedTasks().length).toBeLessThan(RUNS);
  await redis.launch();
  await expectWhole(submitter);
});

test("a worker runs only its own jobs, takes its password from the environment, and can stop when idle", async (context) => {
  const { port, url } = await startRedis(context, PASSWORD);
  const failing = runJob({ name: "../cli", prepare: () => () => 1 }, null, [1], { runner: queueRunner({ url }) });
  const worker = startEpikin(["worker", "--queue", `redis://127.0.0.1:${port}`, "--idle", 2], {
    EPIKIN_REDIS_PASSWORD: PASSWORD,
  });
  await expect(failing).rejects.toThrow('no job named "../cli"');
  expect(await worker.ended).toMatchObject({ status: 0, stdout: expect.stringContaining("0 tasks") });
});

test("a wrong password, an absent server and a bad URL are refused without showing the password", async (context) => {
  const { port, url, server } = await startRedis(context, PASSWORD);
  const expectRefusal = (queue: string, reason: string) => {
    const { status, stderr } = epikin(["worker", "--queue", queue]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
    expect(stderr).not.toContain("sesame");
  };
  expectRefusal(`redis://:sesame-seed@127.0.0.1:${port}`, "another password");
  expectRefusal(`me:${PASSWORD}@127.0.0.1:${port}`, "must look like");
  await server.kill();
  expectRefusal(url, "ECONNREFUSED");
});

test("a URL gives its parts, and any other text an InputError", () => {
  expect(parseRedisUrl("rediss://me:p%40ss@[::1]:7000/2")).toEqual({
    host: "::1",
    port: 7000,
    db: 2,
    username: "me",
    password: "p@ss",
    tls: {},
  });
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."a1:@/%?[") }), (rest) => {
    try {
      return parseRedisUrl(`redis://${rest}`).host !== "";
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("rediss:// names the server in every connection of a worker and a submitter", async (context) => {
  const [redis, { tls, trust }] = [await startRedis(context, PASSWORD), certificate(context)];
  const names: unknown[] = [];
  const front = createServer(tls, (socket) => {
    names.push(socket.servername);
    relay(socket, redis.port);
  });
  const queue = ["--queue", `rediss://:${PASSWORD}@localhost:${await listen(front)}`];
  startEpikin(["worker", "--threads", 1, ...queue], trust);
  const sweep = ["sweep", "simulate", "sir", "--vary", "R0=2,3", "--json"];
  const { stdout, stderr } = await startEpikin([...sweep, ...queue], trust).ended;
  expect(stdout, stderr).toBe(epikin(sweep).stdout);
  expect(names.length).toBeGreaterThanOrEqual(4);
  expect(new Set(names)).toEqual(new Set(["localhost"]));
});

test("rediss:// sends no IP address as a server name", () => {
  for (const host of ["127.0.0.1", "[::1]"]) expect(parseRedisUrl(`rediss://${host}`).tls).toEqual({});
});
