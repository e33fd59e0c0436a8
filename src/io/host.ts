import type { Staged } from "../findings/finding.js";
import type { Source, Span } from "../findings/source.js";
import { namesOnDisk, readFromDisk } from "./read.js";

/** Reads a file. An unusable one gives a finding and no value, and a missing one gives neither. */
export type ReadSource = (absolutePath: string) => Promise<Staged<Source | undefined>>;

/**
 * How the stages read files and URLs. With another `read`, they work on git's index, a commit or an editor's
 * buffers.
 */
export interface Host {
  readonly read: ReadSource;
  /** What a folder of the working tree holds, for remedies. */
  readonly namesIn: (folder: string) => string[];
  /** Fetches a file, or returns the HTTP status that refuses it. Missing unless the network is allowed. */
  readonly fetch?: (url: string) => Promise<Staged<Source | undefined> | number>;
  /**
   * Set if the files are not trusted: scripts that they hold or name are not run, and this is called with
   * each place.
   */
  readonly skipScript?: (place: Span) => void;
}

export function createHost(read: ReadSource = readFromDisk, allowRemote = false): Host {
  const fetch: Host["fetch"] = async (url) => (await import("./fetch.js")).fetchSource(url);
  return { read, namesIn: namesOnDisk, fetch: allowRemote ? fetch : undefined };
}
