import { BlockList, isIP } from "node:net";
import { unescape } from "node:querystring";
import { InputError } from "../../errors/input-error.ts";

export interface Proxy {
  /** Its address, without the user name and password. */
  url: URL;
  /** How a message names it. */
  name: string;
  /** The environment variable that gave it. */
  variable: string;
  headers: { "proxy-authorization"?: string };
}

/** A URL's host as a socket wants it: an IPv6 address has no brackets. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, "");
export const portOf = (url: URL): number => Number(url.port || (url.protocol === "https:" ? 443 : 80));

/** The name and value of a variable that is set in either letter case. The lower comes first, as in curl. */
function lookUp(env: NodeJS.ProcessEnv, name: string): [variable: string, value: string] {
  const variable = env[name]?.trim() ? name : name.toUpperCase();
  return [variable, env[variable]?.trim() ?? ""];
}

function isInRange(host: string, address: string, prefix?: string): boolean {
  const [family, bits] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  if (isIP(host) !== isIP(address) || Number(prefix) > bits) return false;
  const range = new BlockList();
  range.addSubnet(address, Number(prefix ?? bits), family);
  return range.check(host, family);
}

/** Whether one entry of NO_PROXY covers a URL: `*`, a domain with all below it, an IP address or a range of them. */
function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const [, place = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && Number(port) !== portOf(url)) return false;
  const host = hostOf(url).replace(/\.$/, "");
  const [, address = place, prefix] = /^(.*)\/(\d+)$/.exec(place) ?? [];
  if (isIP(address)) return isInRange(host, address, prefix);
  const domain = place.replace(/^\*?\.|\.$/g, "");
  return !isIP(host) && `.${host}`.endsWith(`.${domain}`);
}

/** The proxy that the environment names for a URL, if any. A refusal never repeats the value, which may hold a password. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): Proxy | undefined {
  const [variable, value] = lookUp(env, `${url.protocol.slice(0, -1)}_proxy`);
  const [, exceptions] = lookUp(env, "no_proxy");
  if (!value || exceptions.split(/[\s,]+/).some((entry) => covers(entry.toLowerCase(), url))) return undefined;
  const text = /^\w+:\/\//.test(value) ? value : `http://${value}`;
  const given = URL.canParse(text) ? new URL(text) : undefined;
  if (given && !/^https?:$/.test(given.protocol))
    throw new InputError(`${variable} names a kind of proxy that cannot be used. Give an http or https one`);
  // An unencoded "/", "?" or "#" in a password ends the host early, and the user name would be taken for the host.
  if (!given || `${given.pathname}${given.search}${given.hash}`.includes("@"))
    throw new InputError(
      `${variable} must look like http://host:8080 or http://user:password@host:8080. ` +
        "Percent-encode any punctuation in the name and password",
    );
  const { origin, username, password } = given;
  const login = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString("base64");
  const address = new URL(origin);
  return {
    url: address,
    name: `the proxy at ${address.hostname}:${portOf(address)}`,
    variable,
    headers: username || password ? { "proxy-authorization": `Basic ${login}` } : {},
  };
}
