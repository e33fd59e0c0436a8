import { finding, type Finding, type Staged } from "../../findings/finding.js";
import { isContainer, type Json } from "../../json/json.js";
import type { Origin, Origins } from "../../json/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../../json/pointer.js";
import { resolveIdentifier } from "../identifiers.js";
import type { Reference } from "../references.js";
import { addressOf, type Files } from "./files.js";
import type { FilePointer } from "./redocly.js";

export interface FilePart extends FilePointer {
  readonly node: Json;
  readonly origin: Origin;
}

/** Who wrote a reference. It is relative to that file, wherever it has been merged to. */
export function originOfReference(origins: Origins, { holder, key }: Reference): Origin {
  return origins.own(holder, key) ?? origins.root;
}

/** What a reference to another file names; else the findings say why it names nothing. */
export async function locateInFile(
  reference: Reference,
  origin: Origin,
  files: Files,
): Promise<Staged<FilePart | undefined>> {
  const { ref } = reference;
  const path = [...reference.path, reference.key];
  const fail = (why: string): Staged<undefined> => ({
    value: undefined,
    findings: [finding("unresolved-ref", origin, `The reference \`${ref}\` ${why}.`, { path })],
  });
  const address = addressOf(ref, origin.source.path);
  if (!files.mayOpen(address)) {
    const message = `The reference \`${ref}\` is remote, and nothing is fetched unasked.`;
    return { value: undefined, findings: [finding("remote-ref", origin, message, { path })] };
  }
  const file = await files.open(address);
  if (!file.document)
    return file.refusal ? fail(file.refusal) : { value: undefined, findings: file.findings };
  const fragment = ref.replace(/^[^#]*#?/, "#").replace(/^#\/$/, "#");
  const { root } = file.document;
  const pointed = fromLocalRef(fragment);
  const keys = pointed ?? (isContainer(root) && resolveIdentifier(root, fragment, [])?.map(String));
  if (!keys) return fail("ends in neither a JSON pointer, such as `#/name`, nor an `$anchor` of that file");
  const byPointer = pointed ? ref : `${ref.slice(0, -fragment.length)}#${encodeURI(toPointer(keys))}`;

  const end = await (await import("./redocly.js")).follow(byPointer, origin.source.path, files);
  if (end === "loop") return fail("leads only to references, in a loop");
  // If an alias on the way is broken, take one step: the fault is then found at that alias's own line.
  const pointer = end ?? { address, keys };
  const { document, findings } = await files.open(pointer.address);
  const node = valueAt(document?.root, pointer.keys) ?? undefined;
  if (!document || node === undefined) return fail("names nothing in that file");
  const notes: Finding[] = [...file.findings, ...findings];
  return {
    value: { ...pointer, node, origin: document.origins.at(document.root, pointer.keys) },
    findings: notes,
  };
}
