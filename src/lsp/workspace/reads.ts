import { decode } from "../../io/decode.js";
import type { ReadSource } from "../../io/host.js";
import { realPath } from "../../io/links.js";
import { readUnlessStream } from "../../io/read.js";
import { stateOf } from "../../io/watch.js";
import { memo } from "../../json/collections.js";

/** The text of each open file, by its real path, with a stamp that changes as the text does. */
export type OpenTexts = ReadonlyMap<string, { readonly text: string; readonly stamp: string }>;

/** The state that each file was in when it was read, the missing ones too. */
export type Stamps = ReadonlyMap<string, string>;

function stampOf(path: string, open: OpenTexts): string {
  return (open.get(path) ?? open.get(realPath(path)))?.stamp ?? stateOf(path);
}

export function stampsOf(paths: readonly string[], open: OpenTexts): Stamps {
  return new Map(paths.map((path) => [path, stampOf(path, open)]));
}

export function areCurrent(stamps: Stamps, open: OpenTexts): boolean {
  return [...stamps].every(([path, stamp]) => stampOf(path, open) === stamp);
}

/** Reads each file once, from the editor if it is open there, and remembers what it has seen. */
export class Reads {
  readonly stamps = new Map<string, string>();
  readonly #files = new Map<string, ReturnType<ReadSource>>();

  constructor(private readonly open: OpenTexts) {}

  readonly read: ReadSource = (path) =>
    memo(this.#files, path, async () => {
      this.stamps.set(path, stampOf(path, this.open));
      const text = this.open.get(realPath(path))?.text;
      return text === undefined ? readUnlessStream(path) : decode(path, Buffer.from(text));
    });
}
