import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { FileFacts } from "../../facts/data/file";
import type { FilePath } from "../../syntax/place";
import { launcherFile } from "../../workspace/files/installation";

export interface SourceText {
  readonly file: FilePath;
  readonly text: string;
}

export type Request = readonly SourceText[] | "end";
/** The facts of each file as JSON, which is quicker to read than a structured clone, and takes less memory once read. */
export type Reply = readonly (string | undefined)[];

/** Starts as many threads as that many characters of source text are worth. */
export type ThreadStarter = (characters: number) => Worker[];

/** The main thread's side of the work. */
export interface Recipient {
  /** Whether the file still has this text, and still lacks its facts. */
  isWanted(source: SourceText): boolean;
  take(file: FilePath, facts: FileFacts): void;
}

/** Each thread has to warm up the parser for itself, which costs about as much as extracting this many characters. */
const CHARACTERS_PER_THREAD = 1_000_000;
/** With more, reading their replies takes the main thread longer than they take to write them. */
const MAX_THREADS = 7;
const CHARACTERS_PER_REQUEST = 50_000;
/** A thread has its next requests at hand while the main thread is busy. */
const OPEN_REQUESTS = 3;
/** Less than the main thread has, so that no thread accepts a file that the main thread finds too deeply nested. */
const STACK_MEGABYTES = 0.6;

export const startThreads: ThreadStarter = (characters) => {
  const script = launcherFile;
  if (script === undefined) return [];
  const cores = availableParallelism();
  // V8 compiles and collects garbage on other cores, so until the code is warm, one thread keeps two of them busy.
  const worthStarting = Math.floor(characters / (cores > 2 ? CHARACTERS_PER_THREAD : 2 * CHARACTERS_PER_THREAD)) - 1;
  return Array.from({ length: Math.min(worthStarting, cores - 1, MAX_THREADS) }, () => startThread(script));
};

export function startThread(launcher: string): Worker {
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
  return new Worker(launcher, { argv: ["extract"], execArgv: [], resourceLimits });
}

/**
 * Extracts facts on other threads, from the last file backwards, while the main thread starts from the first. The main
 * thread never waits for a reply: it goes on until every file is done. So a thread that fails or hangs loses nothing.
 */
export class ExtractorPool {
  private readonly threads: readonly Worker[];

  constructor(
    private readonly queue: SourceText[],
    private readonly recipient: Recipient,
    start: ThreadStarter,
  ) {
    this.threads = unlessOutOfThreads(() => start(lengthOf(queue)));
    for (const thread of this.threads) this.employ(thread);
  }

  /** The threads end by themselves, so that they save their code cache. Nothing waits for that. */
  end(): void {
    this.queue.length = 0;
    for (const thread of this.threads) {
      thread.removeAllListeners("message").unref();
      thread.postMessage("end" satisfies Request);
    }
  }

  private employ(thread: Worker): void {
    const open: (readonly SourceText[])[] = [];
    const sendNext = (): void => {
      const request = this.nextRequest();
      if (request.length === 0) return;
      open.push(request);
      thread.postMessage(request satisfies Request);
    };
    thread.on("message", (reply: Reply) => {
      sendNext();
      for (const [index, source] of (open.shift() ?? []).entries()) {
        const json = reply[index];
        if (json && this.recipient.isWanted(source)) this.recipient.take(source.file, JSON.parse(json) as FileFacts);
      }
    });
    // Without a listener, the error would end the process. The main thread does the files that were left.
    thread.on("error", () => undefined);
    for (let count = 0; count < OPEN_REQUESTS; count++) sendNext();
  }

  private nextRequest(): SourceText[] {
    const request: SourceText[] = [];
    for (let characters = 0; characters < CHARACTERS_PER_REQUEST;) {
      const source = this.queue.pop();
      if (!source) break;
      if (!this.recipient.isWanted(source)) continue;
      request.push(source);
      characters += source.text.length;
    }
    return request;
  }
}

export function lengthOf(sources: readonly SourceText[]): number {
  return sources.reduce((sum, { text }) => sum + text.length, 0);
}

/** A container may limit the number of threads, and Node's permission model may forbid them. */
function unlessOutOfThreads(start: () => Worker[]): Worker[] {
  try {
    return start();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ERR_WORKER_INIT_FAILED" || code === "ERR_ACCESS_DENIED") return [];
    throw error;
  }
}
