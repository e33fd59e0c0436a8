// Normalizes a collection for comparison, since Postman adds fields of its own to what it stores, drops empty
// ones, and may reorder and pad an auth's settings. Only fields that its API describes are compared.
import {
  canonical,
  getOwn,
  isContainer,
  isObject,
  listAt,
  textAt,
  type Json,
  type JsonObject,
} from "../../json/json.js";

/** The parts of a collection, folder or request that are not empty, under their names in messages. */
export type ItemContent = Readonly<Record<string, string>>;

const PAIR_FIELDS = ["key", "value", "description", "disabled", "contentType"];

export function nameOf(node: Json | undefined): string {
  return textAt(getOwn(node, "info") ?? node, "name") ?? "";
}

export function storedUrl(item: Json | undefined): Json | undefined {
  const request = getOwn(item, "request");
  return typeof request === "string" ? request : getOwn(request, "url");
}

/** The URL without its query. */
export function locationOf(url: Json | undefined): string {
  return (typeof url === "string" ? url : (textAt(url, "raw") ?? "")).replace(/\?.*/s, "");
}

export function scriptOf(event: Json): string {
  const script = getOwn(event, "script");
  return [getOwn(script, "exec") ?? script ?? []]
    .flat()
    .filter((line) => typeof line === "string")
    .join("\n");
}

/** A text that is the same for equal auths. It is empty for a missing or inherited one. */
export function authText(auth: Json | undefined): string {
  const type = textAt(auth, "type");
  if (type === undefined || type === "inherit") return "";
  const settings = getOwn(auth, type);
  const pairs = isObject(settings)
    ? Object.entries(settings).map(([key, value]) => ({ key, value }))
    : listAt(auth, type);
  return canonical([
    type,
    ...pairsOf(pairs)
      .filter(({ value }) => value)
      .map(canonical)
      .sort(),
  ]);
}

/** The comparable content of a collection, folder or request, without its items and its path variables. */
export function contentOf(node: Json | undefined): ItemContent {
  const request = getOwn(node, "request");
  const scripts = (listen: string): string[] =>
    listAt(node, "event")
      .filter((event) => getOwn(event, "listen") === listen)
      .map((event) => scriptOf(event).trim());
  const behaviour = getOwn(node, "protocolProfileBehavior");
  const parts: Record<string, Json | undefined> = {
    name: nameOf(node).trim(),
    ...requestParts(request),
    description: [getOwn(node, "info") ?? node, request].map(descriptionOf),
    auth: authText(getOwn(request ?? node, "auth")),
    "pre-request script": scripts("prerequest"),
    "test script": scripts("test"),
    variables: pairsOf(listAt(node, "variable")),
    // `disableBodyPruning` is ignored, since Postman sets it unasked. Every other setting counts, even if it
    // is `false`.
    settings: Object.entries(isObject(behaviour) ? behaviour : {})
      .filter(([key, value]) => key !== "disableBodyPruning" && (!isContainer(value) || pruned(value)))
      .map(canonical)
      .sort(),
    "saved examples": listAt(node, "response").map((example) => ({
      ...picked(example, ["name", "code", "body"]),
      header: pairsOf(listAt(example, "header")),
      request: requestParts(getOwn(example, "originalRequest")),
    })),
  };
  return Object.fromEntries(
    Object.entries(parts).flatMap(([part, value]) => {
      const rest = pruned(value);
      return rest === undefined ? [] : [[part, canonical(rest)]];
    }),
  );
}

export function differingParts(one: ItemContent, other: ItemContent): string[] {
  return Object.keys({ ...one, ...other }).filter((part) => one[part] !== other[part]);
}

/** The first thing in which Postman's collection is not the one that was sent, if there is one. */
export function firstDifference(sent: Json, held: Json | undefined): string | undefined {
  const pathValues = (item?: Json): ItemContent => ({
    "path variables": canonical(
      listAt(storedUrl(item), "variable").map((each) => picked(each, ["key", "value"])),
    ),
  });
  const [part] = differingParts(
    { ...contentOf(sent), ...pathValues(sent) },
    { ...contentOf(held), ...pathValues(held) },
  );
  if (part) return `the ${part} of "${nameOf(sent)}"`;
  const [ours, theirs] = [listAt(sent, "item"), listAt(held, "item")];
  if (ours.length !== theirs.length) return `the number of items in "${nameOf(sent)}"`;
  for (const [index, item] of ours.entries()) {
    const difference = firstDifference(item, theirs[index]);
    if (difference) return difference;
  }
  return undefined;
}

function requestParts(request: Json | undefined): JsonObject {
  const url = storedUrl({ request: request ?? null });
  const body = getOwn(request, "body");
  const mode = textAt(body, "mode") ?? "";
  const payload = getOwn(body, mode) ?? null;
  return {
    method: textAt(request, "method") ?? "",
    URL: locationOf(url),
    query: pairsOf(listAt(url, "query")),
    headers: pairsOf(listAt(request, "header")),
    body: Array.isArray(payload)
      ? pairsOf(payload)
      : mode === "file"
        ? [mode, picked(payload, ["src"])]
        : payload,
  };
}

function descriptionOf(node: Json | undefined): string {
  return (textAt(node, "description") ?? textAt(getOwn(node, "description"), "content") ?? "").trim();
}

function pairsOf(pairs: readonly Json[]): JsonObject[] {
  // A file field is compared by its file's name, since Postman never stores the bytes.
  return pairs.map((pair) => picked(pair, getOwn(pair, "type") === "file" ? ["key", "src"] : PAIR_FIELDS));
}

function picked(node: Json, fields: readonly string[]): JsonObject {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const value = field === "description" ? descriptionOf(node) : pruned(getOwn(node, field));
      return value === undefined || value === "" ? [] : [[field, isContainer(value) ? value : String(value)]];
    }),
  );
}

function pruned(value: Json | undefined): Json | undefined {
  if (!isContainer(value)) return value === 0 ? value : value || undefined;
  const entries = Object.entries(value).flatMap(([key, member]) => {
    const rest = pruned(member);
    return rest === undefined ? [] : [[key, rest] as const];
  });
  if (entries.length === 0) return undefined;
  return Array.isArray(value) ? entries.map(([, member]) => member) : Object.fromEntries(entries);
}
