// Node's `fetch` will not do here: it takes a body that is cut short for a whole one, and knows nothing of proxies.
import { once, setMaxListeners } from "node:events";
import { request, STATUS_CODES, type IncomingMessage, type RequestOptions } from "node:http";
import { connect, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { InputError } from "../../errors/input-error.ts";
import { version } from "../../version.generated.ts";
import { serverName } from "../server-name.ts";
import { hostOf, portOf, proxyFor, type Proxy } from "./proxy.ts";

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const HEADERS = {
  "user-agent": `epikin/${version}`,
  accept: "*/*",
  "accept-encoding": "gzip, deflate, br",
  // Asked to close, many servers mark the body's end by nothing else.
  connection: "keep-alive",
};

const statusOf = ({ statusCode = 0 }: IncomingMessage): string =>
  `${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim();

/** A failure to connect or to get an answer, and what to do about it. */
function explain(error: unknown, remedy: string): string {
  const { code = "", message, reason } = error as NodeJS.ErrnoException & { reason?: string };
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)/.test(code);
  const trust = "If your organisation signs its own certificates, name its file of them in NODE_EXTRA_CA_CERTS";
  return `${reason ?? (message || code)}. ${isUntrusted ? trust : remedy}`;
}

function proxyFault({ name, variable }: Proxy, error: unknown): InputError {
  const remedy = `Check ${variable}, or list the host in NO_PROXY if it needs no proxy`;
  return new InputError(`${name} cannot be used: ${explain(error, remedy)}`);
}

function proxyRefusal({ name, variable, headers }: Proxy, response: IncomingMessage): InputError {
  const answered = `${name} answered ${statusOf(response)}`;
  if (response.statusCode !== 407)
    return new InputError(`${answered}. Check the address, or list its host in NO_PROXY if it needs no proxy`);
  if (!/\bbasic\b/i.test(response.headers["proxy-authenticate"] ?? "basic"))
    return new InputError(`${answered}, and takes no plain (Basic) password. Save the file, and give its path`);
  return new InputError(
    headers["proxy-authorization"]
      ? `${answered}. Check the user name and password in ${variable}`
      : `${answered}. Give a user name and password in ${variable}, as in http://user:password@host:8080`,
  );
}

/** A connection to a URL's host that lasts until the signal. It never keeps the process alive by itself. */
async function open(url: URL, signal: AbortSignal, tunnel?: Socket): Promise<Socket> {
  signal.throwIfAborted();
  const [host, port, isSecure] = [hostOf(url), portOf(url), url.protocol === "https:"];
  const socket = isSecure ? connectTls({ host, port, socket: tunnel, ...serverName(host) }) : connect({ host, port });
  signal.addEventListener("abort", () => socket.destroy());
  await once(
    socket.unref().on("error", () => undefined),
    isSecure ? "secureConnect" : "connect",
    { signal },
  );
  return socket;
}

/** Sends one request, and waits for the head of its answer. */
function send(socket: Socket, options: RequestOptions): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const sent = request({ ...options, createConnection: () => socket });
    sent.on("error", reject).on("connect", resolve);
    sent.on("close", () => reject(new Error("the connection closed without an answer")));
    sent.on("response", (response) => {
      // Node ends a body that has no length as if it were whole, even when the connection was reset.
      sent.on("error", (error) => response.complete || response.destroy(error));
      resolve(response);
    });
    sent.end();
  });
}

/** An http URL is asked of the proxy itself. For https it only opens a tunnel, and sees no more than the host. */
async function askThrough(
  proxy: Proxy,
  url: URL,
  direct: RequestOptions,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const [isTunnel, host] = [url.protocol === "https:", `${url.hostname}:${portOf(url)}`];
  const options = isTunnel
    ? { method: "CONNECT", path: host, headers: { host, ...HEADERS, ...proxy.headers } }
    : { path: url.origin + direct.path, headers: { ...direct.headers, ...proxy.headers } };
  const response = await open(proxy.url, signal)
    .then((socket) => send(socket, options))
    .catch((error: unknown) => Promise.reject(proxyFault(proxy, error)));
  const { statusCode = 0, socket } = response;
  if (isTunnel ? statusCode >= 300 : statusCode === 407) throw proxyRefusal(proxy, response);
  return isTunnel ? send(await open(url, signal, socket), direct) : response;
}

async function ask(url: URL, proxy: Proxy | undefined, signal: AbortSignal): Promise<IncomingMessage> {
  const options = { path: url.pathname + url.search, headers: { host: url.host, ...HEADERS } };
  try {
    return await (proxy ? askThrough(proxy, url, options, signal) : send(await open(url, signal), options));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(explain(error, "Check the address and the connection"));
  }
}

function redirected(from: URL, location: string): URL {
  const text = Buffer.from(location, "latin1").toString();
  const url = URL.canParse(text, from.href) ? new URL(text, from) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new InputError("the server redirects to an address that cannot be followed. Save the file, and give its path");
}

/**
 * The answer that holds a URL's file, after any redirects. The signal closes its connection. `onProxy` is told the
 * proxy of each request. An `InputError` gives the reason for a failure, worded to follow "Cannot download …:".
 */
export async function get(url: URL, signal: AbortSignal, onProxy: (proxy?: Proxy) => void): Promise<IncomingMessage> {
  setMaxListeners(0, signal);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const proxy = proxyFor(url);
    onProxy(proxy);
    const response = await ask(url, proxy, signal);
    const { statusCode = 0, headers } = response;
    if (statusCode === 206) throw new InputError("the server sent only a part of the file. Try again");
    if (statusCode >= 200 && statusCode < 300) return response;
    if (!REDIRECTS.includes(statusCode) || headers.location === undefined) {
      const speaker = proxy && url.protocol === "http:" ? `the server or ${proxy.name}` : "the server";
      throw new InputError(`${speaker} answered ${statusOf(response)}`);
    }
    response.destroy();
    url = redirected(url, headers.location);
  }
  throw new InputError(`the server redirects more than ${MOST_REDIRECTS} times. Check the address`);
}
