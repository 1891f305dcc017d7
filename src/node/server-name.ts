import { isIP } from "node:net";

/** The name that a TLS client must send, which Node's sockets do not unless told. RFC 6066 allows no IP address. */
export function serverName(host: string): { servername?: string } {
  return isIP(host) ? {} : { servername: host.replace(/\.$/, "") };
}
