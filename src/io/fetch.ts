import { CannotRun, messageOf } from "../findings/cannot-run.js";
import type { Staged } from "../findings/finding.js";
import type { Source } from "../findings/source.js";
import { MAX_FILE_BYTES } from "../json/limits.js";
import { decode } from "./decode.js";

const TIMEOUT_MS = 30_000;

/** Fetches a file, or returns the HTTP status that refuses it. A 5xx or network fault throws `CannotRun`. */
export async function fetchSource(url: string): Promise<Staged<Source | undefined> | number> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) {
      await response.body?.cancel();
      if (response.status < 500) return response.status;
      throw new Error(`the server answered ${response.status}`);
    }
    const reader = response.body?.getReader();
    const chunks: Uint8Array[] = [];
    for (let size = 0; size <= MAX_FILE_BYTES;) {
      const chunk = (await reader?.read())?.value;
      if (!chunk) break;
      chunks.push(chunk);
      size += chunk.length;
    }
    await reader?.cancel();
    return decode(url, Buffer.concat(chunks));
  } catch (error) {
    throw new CannotRun(`Cannot fetch ${url}: ${messageOf((error as Error).cause ?? error)}.`);
  }
}
