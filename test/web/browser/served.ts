// One build of the page and one `epikin ui`, for both browsers. Their tests are in one file, so nothing else builds it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { cliPath } from "../../support/command.ts";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

async function start() {
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(process.execPath, ["node_modules/vite/bin/vite.js", "build", "web", "--logLevel", "error"], {
    cwd: root,
    env,
  });
  const server = spawn(process.execPath, [cliPath, "ui", "--port", "0", "--no-open", "--json"]);
  try {
    let printed = "";
    while (!printed.includes("}")) printed += (await once(server.stdout, "data"))[0];
    return { server, url: JSON.parse(printed).url as string };
  } catch (error) {
    server.kill();
    throw error;
  }
}

let served: ReturnType<typeof start> | undefined;

export const servedUrl = async () => (await (served ??= start())).url;

export const stopServing = async () => void (await served)?.server.kill();
