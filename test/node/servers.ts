import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { connect, createServer as createTcpServer, type AddressInfo, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { onTestFinished, vi, type TestContext } from "vitest";
import { scratchFolder } from "../support/command.ts";
import { needProgram } from "../support/needs.ts";

/** Hides the machine's own proxies from this process and those that it starts. */
export function clearProxies() {
  for (const name of ["http_proxy", "https_proxy", "no_proxy"])
    for (const variable of [name, name.toUpperCase()]) vi.stubEnv(variable, undefined);
}

/** Puts a server on loopback for one test, and gives its port. */
export async function listen(server: Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => undefined)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  return (server.address() as AddressInfo).port;
}

/** A new certificate for localhost and 127.0.0.1, and the environment of a process that trusts it. */
export function certificate(context: TestContext) {
  const cwd = scratchFolder();
  const words =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout key.pem -out cert.pem " +
    "-subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1";
  execFileSync(needProgram(context, "openssl"), words.split(" "), { cwd, stdio: "pipe" });
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => readFileSync(join(cwd, name)));
  return { tls: { key, cert }, trust: { NODE_EXTRA_CA_CERTS: join(cwd, "cert.pem") } };
}

type Tls = ReturnType<typeof certificate>["tls"];

/** The address of an HTTP server, or with `tls` of an HTTPS one. */
export async function serve(answer: RequestListener, tls?: Tls) {
  if (tls) return `https://localhost:${await listen(createHttpsServer(tls, answer))}`;
  return `http://127.0.0.1:${await listen(createServer(answer))}`;
}

/** The address of a server that answers by writing to the socket. */
export async function serveBytes(answer: (socket: Socket) => void) {
  return `http://127.0.0.1:${await listen(createTcpServer((socket) => socket.once("data", () => answer(socket))))}`;
}

/** Passes bytes between a socket and a port on loopback. */
export function relay(socket: Socket, port: number | string) {
  const onward = connect(Number(port), "127.0.0.1");
  socket.on("close", () => onward.destroy()).on("error", () => undefined);
  socket.pipe(onward.on("error", () => socket.destroy())).pipe(socket);
  return onward;
}

/** A proxy to servers on loopback. `asked` lists the requests that it let through. */
export async function startProxy({ login, tls }: { login?: string; tls?: Tls } = {}) {
  const asked: string[] = [];
  const wanted = login && `Basic ${Buffer.from(login).toString("base64")}`;
  const server = tls ? createHttpsServer(tls) : createServer();
  const pass = ({ method, url = "", headers, socket }: Parameters<RequestListener>[0]) => {
    if (headers["proxy-authorization"] !== wanted)
      return void socket.end("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic\r\nContent-Length: 0\r\n\r\n");
    asked.push(`${method} ${url}`);
    const { port, pathname, host } = new URL(method === "CONNECT" ? `http://${url}` : url);
    if (method === "CONNECT") {
      socket.write("HTTP/1.1 200 Connection established\r\n\r\n");
      return void relay(socket, port);
    }
    const onward = connect(Number(port), "127.0.0.1").on("error", () => socket.destroy());
    onward.write(`GET ${pathname} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\n\r\n`);
    onward.pipe(socket);
  };
  return { asked, host: `127.0.0.1:${await listen(server.on("request", pass).on("connect", pass))}` };
}
