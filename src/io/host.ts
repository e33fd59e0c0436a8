import type { Staged } from "../findings/finding.js";
import type { Source, Span } from "../findings/source.js";
import { namesOnDisk, readFromDisk } from "./read.js";

/** The value is missing if the file cannot be used: with a finding if it exists, without one if it does not. */
export type ReadSource = (absolutePath: string) => Promise<Staged<Source | undefined>>;

/** All input of the stages. With another `read` they work on git's index, a commit or an editor's buffers. */
export interface Host {
  readonly read: ReadSource;
  /** What a folder of the working tree holds, for remedies. */
  readonly namesIn: (folder: string) => string[];
  /** A file from the web, or the status that refuses it. Missing unless the user allows the network. */
  readonly fetch?: (url: string) => Promise<Staged<Source | undefined> | number>;
  /** Given where the files are not trusted: code that they hold or name is not run, and this is told where it is. */
  readonly skipScript?: (place: Span) => void;
}

export function createHost(read: ReadSource = readFromDisk, allowRemote = false): Host {
  const fetch: Host["fetch"] = async (url) => (await import("./fetch.js")).fetchSource(url);
  return { read, namesIn: namesOnDisk, fetch: allowRemote ? fetch : undefined };
}
