import { finding, type Staged } from "../../findings/finding.js";
import { isContainer, isObject, textAt, type Json } from "../../json/json.js";
import type { Origin, Origins } from "../../json/origins.js";
import { fromLocalRef, toPointer, valueAt } from "../../json/pointer.js";
import { resolveIdentifier } from "../identifiers.js";
import type { Reference } from "../references.js";
import { addressOf, type Files } from "./files.js";

export interface FilePart {
  readonly address: string;
  readonly keys: readonly string[];
  readonly node: Json;
  readonly origin: Origin;
}

/** Where a reference was written. It is relative to that file, wherever it has been merged to. */
export function originOfReference(origins: Origins, { holder, key }: Reference): Origin {
  return origins.own(holder, key) ?? origins.root;
}

const TEXT_KEYS = new Set<unknown>(["description", "summary", "title", "source"]);

/** Whether a reference names a file of prose or code, which reading it as YAML would cut short. */
export function namesText({ ref, place, path }: Reference): boolean {
  const name = ref.replace(/\?.*/s, "").replace(/^.*[/\\]/s, "");
  if (place !== "other" || /#./.test(ref) || /\.(?:ya?ml|json)/i.test(name)) return false;
  return /\.[a-z]/i.test(name) || TEXT_KEYS.has(path.at(-1));
}

/** Finds the part of another file that a reference names. If there is none, the findings say why. */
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
  const file = await files.open(address, namesText(reference));
  if (!file.document)
    return file.refusal ? fail(file.refusal) : { value: undefined, findings: file.findings };
  if (namesText(reference)) {
    const { root: node, origins } = file.document;
    return { value: { address, keys: [], node, origin: origins.root }, findings: file.findings };
  }
  const first = await partAt(ref, origin.source.path, files);
  if (!first)
    return fail(
      /#[^/]/.test(ref)
        ? "ends in neither a JSON pointer, such as `#/name`, nor an `$anchor` of that file"
        : "names nothing in that file",
    );
  // Aliases are followed up to any that is broken, so that the fault is then reported at that alias's own
  // line.
  let part = first;
  const passed = new Set<Json>();
  while (isObject(part.node) && typeof part.node.$ref === "string" && Object.keys(part.node).length === 1) {
    if (passed.size === passed.add(part.node).size) return fail("leads only to references, in a loop");
    const next = await partAt(part.node.$ref, part.address, files);
    if (!next) break;
    part = next;
  }
  return { value: part, findings: [...file.findings, ...(await files.open(part.address)).findings] };
}

/**
 * The part that a reference in the file `from` names. Its pointer may lead through other references, which
 * `open` holds to stop a loop.
 */
async function partAt(
  ref: string,
  from: string,
  files: Files,
  open = new Set<Json>(),
): Promise<FilePart | undefined> {
  const address = addressOf(ref, from);
  const { root = null, origins } = (await files.open(address)).document ?? {};
  const fragment = ref.replace(/^[^#]*#?/, "#").replace(/^#\/$/, "#");
  const keys =
    fromLocalRef(fragment) ??
    (isContainer(root) ? resolveIdentifier(root, fragment, [])?.map(String) : undefined);
  if (!origins || !keys) return undefined;
  const node = valueAt(root, keys) ?? undefined;
  if (node !== undefined) return { address, keys, node, origin: origins.at(root, keys) };
  const reached = keys.findIndex((_, index) => valueAt(root, keys.slice(0, index + 1)) === undefined);
  const alias = valueAt(root, keys.slice(0, reached));
  const onward = textAt(alias, "$ref");
  if (!alias || !onward || open.size === open.add(alias).size) return undefined;
  const rest = encodeURI(toPointer(keys.slice(reached)));
  return partAt(onward.includes("#") ? onward + rest : `${onward}#${rest}`, address, files, open);
}
