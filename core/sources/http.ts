import { ProblemError } from '../common/problem';

/** How long a server may stay silent before it counts as stalled. */
export const DEFAULT_PATIENCE_MS = 60_000;
const NEWLINE = 0x0a;
/** A web page shows its first tag within this many bytes. */
const WEB_PAGE_START = 256;

/** A server's answer with a status other than success. */
export class HttpError extends ProblemError {
  constructor(
    url: URL,
    readonly status: number,
    readonly body: string,
  ) {
    const isDenied = status === 401 || status === 403;
    const detail = /^\s*</.test(body) ? '' : body.trim().slice(0, 200);
    super({
      file: url.href,
      message: `The server answered with status ${status}${detail ? `: ${detail}` : '.'}`,
      mend: isDenied ? 'Sign in, or ask for access.' : undefined,
    });
  }
}

export interface CallOptions {
  /** JSON text; makes it a POST. */
  body?: string;
  accept?: string;
  signal?: AbortSignal;
  patienceMs?: number;
  /** Asks for no compression. mapget before 2026 refuses that. */
  isPlain?: boolean;
  /** mapget counts its ETags from the start again after a restart, so they can pass old answers. */
  isUncached?: boolean;
}

/** Streams an answer. Leaving the loop early closes the connection. */
export async function* streamChunks(url: URL, options: CallOptions): AsyncGenerator<Uint8Array> {
  const { body, accept = '*/*', signal, patienceMs = DEFAULT_PATIENCE_MS } = options;
  const connection = new AbortController();
  const awaitServer = async <T>(answer: Promise<T>, failure: string): Promise<T> => {
    const timer = setTimeout(() => connection.abort(), patienceMs);
    try {
      return await answer;
    } catch {
      signal?.throwIfAborted();
      const stalled = `The server has sent nothing for ${patienceMs / 1000} s.`;
      const message = connection.signal.aborted ? stalled : failure;
      throw new ProblemError({ file: url.href, message, mend: 'Check that it is running.' });
    } finally {
      clearTimeout(timer);
    }
  };

  try {
    const request = fetch(url, {
      method: body === undefined ? 'GET' : 'POST',
      headers: {
        Accept: accept,
        ...(body && { 'Content-Type': 'application/json' }),
        // A page cannot set Accept-Encoding, but asking for a range turns compression off.
        ...(options.isPlain && { Range: 'bytes=0-' }),
      },
      body,
      cache: options.isUncached ? 'no-store' : 'no-cache',
      signal: signal ? AbortSignal.any([signal, connection.signal]) : connection.signal,
    });
    const response = await awaitServer(request, 'The server cannot be reached.');
    const brokeOff = 'The connection broke off.';
    if (!response.ok) {
      throw new HttpError(url, response.status, await awaitServer(response.text(), brokeOff));
    }
    const reader = response.body?.getReader();
    while (reader) {
      const chunk = await awaitServer(reader.read(), brokeOff);
      if (chunk.done) return;
      yield chunk.value;
    }
  } finally {
    connection.abort();
  }
}

/** As the network saw it, so that a busy thread does not count. Infinity if it was never asked. */
export function quickestAnswerMs(url: URL): number {
  const timings = performance.getEntriesByName(url.href) as PerformanceResourceTiming[];
  const waits = timings
    .filter((it) => it.requestStart > 0)
    .map((it) => it.responseStart - it.requestStart);
  return Math.min(...waits);
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

export async function fetchBytes(url: URL, options: CallOptions = {}): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of streamChunks(url, options)) pieces.push(chunk);
  return joinBytes(pieces);
}

/** The lines that are not blank, each as soon as it is complete. */
export async function* splitLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const hasText = (line: Uint8Array): boolean => line.some((byte) => byte > 0x20);
  let pending: Uint8Array[] = [];
  for await (const chunk of chunks) {
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
      const line = joinBytes([...pending, chunk.subarray(start, end)]);
      pending = [];
      if (hasText(line)) yield line;
    }
    pending.push(chunk.subarray(start));
  }
  const rest = joinBytes(pending);
  if (hasText(rest)) yield rest;
}

/** Throws a clear problem if the bytes are a web page, as a proxy's login form is. */
export function refuseWebPage(bytes: Uint8Array, url: URL): void {
  if (!/^\s*</.test(new TextDecoder().decode(bytes.subarray(0, WEB_PAGE_START)))) return;
  throw new ProblemError({
    file: url.href,
    message: 'The server sent a web page instead of data.',
    mend: 'If it is a login page, sign in; otherwise check the address.',
  });
}
