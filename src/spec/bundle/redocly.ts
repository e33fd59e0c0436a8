import { BaseResolver, resolveDocument, Source, type Document } from "@redocly/openapi-core";
import { fromPointer } from "../../json/pointer.js";
import { addressOf, withFileName, type Files } from "./files.js";

/** A part of a file. */
export interface FilePointer {
  readonly address: string;
  readonly keys: readonly string[];
}

/** Gives Redocly our files: its own resolver reads the disk, never git's index, and fetches unasked. */
class FilesResolver extends BaseResolver {
  hasArrived = false;

  constructor(private readonly files: Files) {
    super();
  }

  override resolveExternalRef(base: string | null, ref: string): string {
    return addressOf(ref, base ?? "");
  }

  override async resolveDocument<T>(base: string | null, ref: string): Promise<Document<T>> {
    const address = this.resolveExternalRef(base, ref);
    const document = this.hasArrived ? undefined : (await this.files.open(address)).document;
    if (!document) throw new Error(`${address} is not read.`);
    return { source: new Source(address, ""), parsed: document.root as T };
  }
}

/** Where a reference in the file `from` leads, through any aliases on the way. */
export async function follow(
  ref: string,
  from: string,
  files: Files,
): Promise<FilePointer | "loop" | undefined> {
  const resolver = new FilesResolver(files);
  const start = { $ref: withFileName(ref, from) };
  // Redocly goes on into the target, where it would also load example data and `externalValue`s.
  const stop = (_: unknown, key: string): { resolvable: false } => {
    resolver.hasArrived ||= key === "externalValue";
    return { resolvable: false };
  };
  try {
    const resolved = await resolveDocument({
      // Named as a neighbour of `from`, so that a reference into `from` is looked up there, not in `start`.
      rootDocument: { source: new Source(`${from}?`, ""), parsed: start },
      rootType: { name: "Reference", properties: {}, additionalProperties: stop },
      externalRefResolver: resolver,
    });
    const end = resolved.get(`${from}?::${start.$ref}`);
    if (!end?.resolved || end.node === undefined) return undefined;
    // An alias with keywords beside it is a schema of its own.
    const { source, pointer } = end.chain?.[0]?.location ?? {
      source: end.document.source,
      pointer: end.nodePointer,
    };
    return { address: source.absoluteRef, keys: fromPointer(pointer).filter((key) => key !== "") };
  } catch (error) {
    // A chain of aliases too long for Redocly's stack is followed a step at a time by the caller.
    return error instanceof RangeError ? undefined : "loop";
  }
}
