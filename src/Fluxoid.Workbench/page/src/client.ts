// Requests to the server.

interface FailureDetails {
  status?: number;
  line?: number;
  column?: number;
}

/** A refusal or a lost server. The line and column count from 1. Each number is 0 if unknown. */
export class Failure extends Error {
  readonly status: number;
  readonly line: number;
  readonly column: number;

  constructor(message: string, { status = 0, line = 0, column = 0 }: FailureDetails = {}) {
    super(message);
    this.status = status;
    this.line = line;
    this.column = column;
  }
}

export const Status = { forbidden: 403, conflict: 409 } as const;

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure("The server does not answer. Is “fluxoid ui” still running?");
}

export const token = new URLSearchParams(location.search).get("token") ?? "";
export const address = (route: string) => `${route}?token=${encodeURIComponent(token)}`;

interface CallOptions<T> {
  method?: string;
  signal?: AbortSignal;
  progress?: (share: number, rough?: T) => void;
}

/** What a line of a reply holds if it is not the answer. */
interface Report<T> {
  progress?: number;
  /** The answer as far as it has come. */
  rough?: T;
  error?: string;
  line?: number;
  column?: number;
}

async function readLines(stream: ReadableStream<Uint8Array>, take: (line: string) => void) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) take(line);
  }
}

/** A reply is lines of JSON: any number that report progress, then the answer or an error. */
export async function call<T>(route: string, body?: object, options: CallOptions<T> = {}): Promise<T> {
  const response = await fetch(address(`api/${route}`), {
    method: options.method ?? (body ? "POST" : "GET"),
    body: body && JSON.stringify(body),
    signal: options.signal,
  });
  const { status } = response;
  if (status === Status.forbidden || !response.body) throw new Failure(await response.text(), { status });

  let answer: T | undefined;
  await readLines(response.body, (text) => {
    const report = JSON.parse(text) as Report<T>;
    if (report.error !== undefined)
      throw new Failure(report.error, { status, line: report.line, column: report.column });
    if (report.progress === undefined) answer = report as T;
    else options.progress?.(report.progress, report.rough);
  });
  if (!answer) throw new Failure("The server's answer was cut short.");
  return answer;
}
