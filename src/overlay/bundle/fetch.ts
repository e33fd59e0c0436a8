import { MAX_FILE_BYTES } from "../../document/limits.js";
import { CannotRun, messageOf } from "../../findings/cannot-run.js";
import type { Staged } from "../../findings/finding.js";
import type { Source } from "../../findings/source.js";
import { decode } from "../../project/files/decode.js";

const TIMEOUT_MS = 30_000;

/** A file from the web, or the status that refuses it. No answer at all is the fault of the network. */
export async function fetchSource(url: string): Promise<Staged<Source | undefined> | number> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) {
      await response.body?.cancel();
      if (response.status < 500) return response.status;
      throw new Error(`the server answered ${response.status}`);
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_FILE_BYTES) break;
    }
    return decode(url, Buffer.concat(chunks));
  } catch (error) {
    throw new CannotRun(`Cannot fetch ${url}: ${messageOf((error as Error).cause ?? error)}.`);
  }
}
