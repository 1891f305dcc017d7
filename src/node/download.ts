import type { NamedFile } from "../data/bytes/source.ts";
import { checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { formatNumber } from "../errors/wording.ts";
import { wholeBody } from "./http/body.ts";
import type { Proxy } from "./http/proxy.ts";
import { get } from "./http/request.ts";

export interface DownloadOptions {
  /** Seconds for which a server may stay silent. The whole download may take 30 times as long. 30 by default. */
  timeout?: number;
  /** 1,000,000,000 by default. */
  maxBytes?: number;
}

const WHOLE_TIME_FACTOR = 30;

function parseAddress(location: string): URL {
  if (!URL.canParse(location)) throw new InputError(`"${location}" is not a valid address.`);
  const url = new URL(location);
  if (url.username || url.password)
    throw new InputError("An address cannot hold a user name or password. Download the file, and give its path.");
  return url;
}

/** Starts a download, and streams its body. Messages and the file's name leave out the query, which may hold a key. */
export async function download(location: string, options: DownloadOptions = {}): Promise<NamedFile> {
  const { timeout = 30, maxBytes = 1e9 } = options;
  checkNumber(option("timeout"), timeout, { above: 0, max: 86_400 });
  const url = parseAddress(location);
  const name = url.origin + url.pathname;
  const controller = new AbortController();
  const deadline = performance.now() + 1000 * timeout * WHOLE_TIME_FACTOR;
  const warnings: string[] = [];
  let proxy: Proxy | undefined;

  function fail(reason: string): InputError {
    controller.abort();
    return new InputError(`Cannot download ${name}: ${reason}.`);
  }
  function checkSize(size: number): void {
    if (size > maxBytes)
      throw fail(`it passes the limit of ${formatNumber(maxBytes)} bytes. Save it, and give its path`);
  }
  async function inTime<Result>(step: Promise<Result>): Promise<Result> {
    const timer = setTimeout(
      () => controller.abort(),
      Math.max(0, Math.min(1000 * timeout, deadline - performance.now())),
    );
    try {
      const result = await step;
      // Closing the connection ends a body that has no length, as if it were whole.
      controller.signal.throwIfAborted();
      return result;
    } catch (error) {
      const through = proxy ? ` through ${proxy.name}` : "";
      if (controller.signal.aborted) throw fail(`it timed out${through} (${option("timeout")} is ${timeout} seconds)`);
      throw fail(error instanceof InputError ? error.text : (error as Error).message);
    } finally {
      clearTimeout(timer);
    }
  }
  function doubt(): void {
    warnings.push(
      `The server gave no length for ${name}, so a download that broke off after a line would look whole. ` +
        "Check that the last row read is the file's last.",
    );
  }

  const response = await inTime(get(url, controller.signal, (used) => (proxy = used)));
  checkSize(Number(response.headers["content-length"] ?? 0));

  async function* content(): AsyncIterable<Uint8Array> {
    const body = wholeBody(response, doubt)[Symbol.asyncIterator]();
    try {
      for (let size = 0; ;) {
        const { done, value } = await inTime(body.next());
        if (done) return;
        checkSize((size += value.length));
        yield value;
      }
    } finally {
      controller.abort();
    }
  }
  return { name, content: content(), warnings };
}
