// The code of a worker thread that extracts facts. It is a bundle of its own, which loads only the parser.
import { parentPort } from "node:worker_threads";
import { extractFacts } from "../../facts/extract";
import { FOR_FACTS, parse, whyNotText } from "../../workspace/files/parsing";
import type { Reply, Request, SourceText } from "./extractor-pool";

parentPort?.on("message", (request: Request) => {
  if (request === "end") parentPort?.close();
  else parentPort?.postMessage(request.map(factsAsJson) satisfies Reply);
});

/** A file that fails here is left to the main thread, which meets the same failure and reports it. */
function factsAsJson({ file, text }: SourceText): string | undefined {
  try {
    const source = parse(file, text, FOR_FACTS);
    return source && !whyNotText(source) ? JSON.stringify(extractFacts(source)) : undefined;
  } catch {
    return undefined;
  }
}
