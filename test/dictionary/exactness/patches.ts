// What `patch<r>` means, for the interpreter: a record of optional fields, each with a node of the kind `patched`.
import type { Interpreter } from "./interpreter.js";

/** Each field that a record may have, with all the types that it is declared with, and whether every value has it. */
function declarations(interpreter: Interpreter, node): [name: string, type: any, isRequired: boolean][] {
  const field = interpreter.field(node);
  if (field) return [[...field, true]];
  if (node.kind === "spread") return declarations(interpreter, interpreter.spreadTarget(node));
  const parts = (node.items ?? [node.inner]).map((part) => declarations(interpreter, part));
  const isInEvery = (name) =>
    parts.every((part) => part.some(([one, , isRequired]) => one === name && isRequired));
  return parts
    .flat()
    .map(([name, type, isRequired]) => [
      name,
      type,
      node.kind === "choice" ? isInEvery(name) : node.kind !== "optional" && isRequired,
    ]);
}

/** The patch for a value of any of these records and maps. */
export function patchOf(interpreter: Interpreter, records: any[]) {
  const declared = records.map((record) =>
    record.kind === "application" ? [] : declarations(interpreter, record),
  );
  const names = new Set(declared.flat().map(([name]) => name));
  const items = [...names].flatMap((label): any[] => {
    const of = declared.flat().flatMap(([name, type]) => (name === label ? [type] : []));
    if (of.every((type) => interpreter.isReadOnly(type))) return [];
    const isRemovable = !declared.every((fields) =>
      fields.some(([name, , isRequired]) => name === label && isRequired),
    );
    return [
      { kind: "optional", inner: { kind: "label", label, inner: { kind: "patched", of, isRemovable } } },
    ];
  });
  const rests = records.flatMap((record) => interpreter.rest(record) ?? []);
  if (!rests.every((type) => interpreter.isReadOnly(type)))
    items.push({
      kind: "spread",
      name: "map",
      omissions: [],
      arguments: [{ kind: "patched", of: rests, isRemovable: true }],
    });
  return { kind: "sequence", items, records };
}
