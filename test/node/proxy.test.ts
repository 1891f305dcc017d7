import { createServer } from "node:net";
import type { TLSSocket } from "node:tls";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { readSeries } from "../../src/data/read-series.ts";
import { download } from "../../src/node/download.ts";
import { proxyFor } from "../../src/node/http/proxy.ts";
import { startEpikin } from "../support/processes.ts";
import { certificate, clearProxies, listen, serve, serveBytes, startProxy } from "./servers.ts";

const CSV = "date,cases\n2021-03-01,5\n2021-03-02,645\n";
const read = async (location: string, timeout?: number) =>
  (await readSeries(await download(location, { timeout }))).values;

beforeEach(clearProxies);

describe("the environment", () => {
  const chosen = (url: string, env: Record<string, string>) => proxyFor(new URL(url), env)?.url.origin;

  test("names a proxy for each scheme, in either letter case and the lower first", () => {
    const env = { HTTP_PROXY: "a:1", http_proxy: "", HTTPS_PROXY: "b:2", https_proxy: " https://c:3/ " };
    expect([chosen("http://x.test", env), chosen("https://x.test", env)]).toEqual(["http://a:1", "https://c:3"]);
    expect(chosen("https://x.test", { HTTP_PROXY: "a:1" })).toBeUndefined();
  });
  test.each([
    ["*", "x.test", true],
    ["a.test, X.Test", "x.test", true],
    ["x.test", "data.x.test.", true],
    [".x.test", "x.test", true],
    ["*.x.test", "data.x.test", true],
    ["x.test", "linux.test", false],
    ["x.test:80", "x.test", true],
    ["x.test:81", "x.test", false],
    [",", "x.test", false],
    ["127.0.0.1", "127.0.0.1:81", true],
    ["0.0.1", "127.0.0.1", false],
    ["127.0.0.0/30", "127.0.0.3", true],
    ["127.0.0.0/30", "127.0.0.4", false],
    ["127.0.0.0/99", "127.0.0.0", false],
    ["127.0.0.0/8", "x.test", false],
    ["0::1", "[::1]", true],
    ["[::1]:81", "[::1]:81", true],
    ["[::1]:81", "[::1]", false],
  ])("with NO_PROXY=%s exempts %s: %s", (list, host, isExempt) => {
    for (const name of ["no_proxy", "NO_PROXY"])
      expect(chosen(`http://${host}`, { HTTP_PROXY: "a:1", [name]: list })).toBe(isExempt ? undefined : "http://a:1");
  });
  test.each(["http://ann:sesame/x@a:1", "http://sesame:12#3@a:1", "socks5://ann:sesame@a:1", "ann:sesame"])(
    "is refused for %s, which is not repeated",
    (value) => expect(() => chosen("http://x.test", { HTTP_PROXY: value })).toThrow(/^HTTP_PROXY (?!.*sesame)/),
  );
});

test("each redirect goes through the proxy or not by its own host, and only the proxy gets the password", async () => {
  const proxy = await startProxy({ login: "ann:p@ss/é%" });
  const last = await serve(({ headers }, response) => response.end(headers["proxy-authorization"] ? "" : CSV));
  const first = await serve((_, response) => response.writeHead(302, { location: last }).end());
  vi.stubEnv("http_proxy", `http://ann:p%40ss%2Fé%@${proxy.host}`);
  vi.stubEnv("NO_PROXY", new URL(last).host);
  expect(await read(`${first}/a?b=1#c`)).toEqual([5, 645]);
  expect(proxy.asked).toEqual([`GET ${first}/a?b=1`]);
});

test.for(["http", "https"])(
  "https goes through a tunnel of an %s proxy, and stays checked",
  async (scheme, context) => {
    const { tls, trust } = certificate(context);
    const proxy = await startProxy({ login: "ann:sesame", tls: scheme === "https" ? tls : undefined });
    const seen: unknown[] = [];
    const origin = await serve(({ url, headers, socket }, response) => {
      seen.push([(socket as TLSSocket).servername, headers["proxy-authorization"]]);
      if (url === "/cut") response.write(CSV.slice(0, -3), () => socket.end());
      else response.end(CSV);
    }, tls);
    const HTTPS_PROXY = `${scheme}://ann:sesame@${proxy.host}`;
    const run = (path: string, env = {}) =>
      startEpikin(["read", origin + path, "--json"], { HTTPS_PROXY, ...env }).ended;
    const [whole, cut, untrusted] = await Promise.all([run("/", trust), run("/cut", trust), run("/")]);
    expect(JSON.parse(whole.stdout).values).toEqual([5, 645]);
    expect([cut.status, cut.stderr]).toEqual([2, expect.stringContaining("cut short")]);
    expect([untrusted.status, untrusted.stderr]).toEqual([2, expect.stringContaining("NODE_EXTRA_CA_CERTS")]);
    expect(new Set(proxy.asked)).toEqual(new Set([`CONNECT ${new URL(origin).host}`]));
    expect(seen).toEqual(Array(2).fill(["localhost", undefined]));
    expect(JSON.stringify([whole, cut, untrusted])).not.toContain("sesame");
  },
);

describe.each(["http", "https"])("for %s, a message names the proxy, and never its password, when it", (scheme) => {
  const variable = `${scheme.toUpperCase()}_PROXY`;
  async function failure(proxy: string, { login = "ann:sesame@", timeout = 30 } = {}) {
    const host = proxy.replace("http://", "");
    vi.stubEnv(variable, `http://${login}${host}`);
    const origin = await serve((_, response) => response.end(CSV));
    const message = await read(origin.replace("http", scheme), timeout).then(String, (error) => error.message);
    expect(message).toContain(`the proxy at ${host}`);
    expect(message).not.toMatch(/\bann\b|sesame/);
    return message;
  }
  const answering = (answer: string) => serveBytes((socket) => socket.end(`HTTP/1.1 ${answer}\r\n\r\n`));

  test("wants a password, another one, or another kind", async () => {
    const { host } = await startProxy({ login: "ann:other" });
    expect(await failure(host, { login: "" })).toContain(`Give a user name and password in ${variable}`);
    expect(await failure(host)).toContain(`Check the user name and password in ${variable}`);
    expect(await failure(await answering("407 No\r\nProxy-Authenticate: NTLM"))).toContain("no plain (Basic) password");
  });
  test("refuses", async () => {
    expect(await failure(await answering("403 Not for ann:sesame"))).toContain("answered 403 Forbidden");
  });
  test("hangs up or is silent", async () => {
    expect(await failure(await serveBytes((socket) => socket.end()))).toContain(`Check ${variable}`);
    expect(await failure(await serveBytes(() => {}), { timeout: 0.1 })).toContain("timed out");
  });
  test("is down", async () => {
    const server = createServer();
    const port = await listen(server);
    const origin = await serve((_, response) => response.end(CSV));
    server.close();
    vi.stubEnv(variable, `ann:sesame@127.0.0.1:${port}`);
    const reason = `the proxy at 127.0.0.1:${port} cannot be used: connect ECONNREFUSED 127.0.0.1:${port}. Check ${variable}`;
    await expect(read(origin.replace("http", scheme))).rejects.toThrow(reason);
  });
});
