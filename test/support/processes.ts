import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { expect, onTestFinished, type TestContext } from "vitest";
import { cliPath, scratchFolder } from "./command.ts";
import { needProgram } from "./needs.ts";

/** Waits, for as long as a busy machine may need, until a condition holds. */
export function until(condition: () => unknown) {
  return expect.poll(condition, { timeout: 60_000, interval: 20 }).toBeTruthy();
}

/** A process that is killed, if it still runs, when the test ends. */
function start(program: string, words: (string | number)[], env: Record<string, string> = {}) {
  const child = spawn(program, words.map(String), { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  const kill = (signal: NodeJS.Signals = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  return { output, ended, kill };
}

/** Starts the built command without waiting for it. */
export function startEpikin(words: (string | number)[], env?: Record<string, string>) {
  return start(process.execPath, [cliPath, ...words], env);
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A Redis server on loopback that saves nothing, so that a restart loses all it held. */
export async function startRedis(context: TestContext, password: string) {
  const [program, port] = [needProgram(context, "redis-server"), await freePort()];
  const words = [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--dir",
    scratchFolder(),
    "--requirepass",
    password,
  ];
  const launch = async () => {
    const server = start(program, words);
    await until(() => server.output.stdout.includes("Ready to accept"));
    return server;
  };
  return { port, url: `redis://:${password}@127.0.0.1:${port}`, server: await launch(), launch };
}
