import { quoted } from "../../findings/wording.js";
import { canonical, entriesAt, isObject, type Json, type JsonObject } from "../../json/json.js";
import { declaredFields, schemasOfField, schemasOfItem } from "../../schema/members.js";
import { possiblePartsOf, schemaAt } from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import type { ChangeLog, OperationMessage } from "../change-log.js";
import { mapBoth, type Both } from "../change.js";
import { compareHeaders } from "./parameters.js";

/** Compares two Media Type Objects. */
export function compareMedia(
  log: ChangeLog,
  media: Both<Located>,
  subject: string,
  message: OperationMessage,
): void {
  if (media.old.node.itemSchema !== undefined && media.new.node.itemSchema !== undefined) {
    for (const key of ["schema", "itemSchema"])
      log.compareSchemas(
        mapBoth(media, (each) => schemaAt(each, key)),
        message,
      );
  } else log.compareSchemas(mapBoth(media, wholeSchema), message);
  const tellChanged = (keyword: string, values: Both<Json | undefined>, ...keys: string[]): void => {
    if (canonical(values.old ?? {}) === canonical(values.new ?? {})) return;
    const predicate = `has a change in ${quoted([keyword, ...keys].join("."))}, which is not compared in detail`;
    const identity = ["keyword-changed", keyword, ...keys, canonical(values.new ?? {})] as const;
    log.tell(
      { verdict: "unjudged", subject, predicate, identity, path: [...media.new.path, keyword, ...keys] },
      message,
    );
  };
  for (const keyword of ["prefixEncoding", "itemEncoding"])
    tellChanged(
      keyword,
      mapBoth(media, ({ node }) => node[keyword]),
    );
  const encoded = new Set(
    [media.old, media.new].flatMap(({ node }) => entriesAt(node, "encoding").map(([name]) => name)),
  );
  if (encoded.size === 0) return;
  const parts = mapBoth(media, (each, age) =>
    possiblePartsOf(log.specs[age].root, [schemaAt(each, "schema")]),
  );
  const fields = mapBoth(parts, declaredFields);
  // An added or removed field is reported already, so its encoding needs no report of its own.
  for (const name of [...encoded].filter((each) => fields.old.includes(each) === fields.new.includes(each))) {
    const encodings = mapBoth(media, (each) => schemaAt(each, "encoding", name));
    compareHeaders(log, encodings, message);
    const rest = mapBoth(encodings, ({ node }, age) => {
      const usual = isFileField(log.specs[age].root, parts[age], name)
        ? { contentType: "application/octet-stream" }
        : {};
      const stated = Object.entries(node).filter(([key]) => key !== "headers" && !key.startsWith("x-"));
      return { ...usual, ...Object.fromEntries(stated) } as JsonObject;
    });
    tellChanged("encoding", rest, name);
  }
}

/** Whether a form's field is a file (`format: binary`), whose content type only 3.0 implies. */
function isFileField(root: JsonObject, parts: readonly Located[], name: string): boolean {
  const field = possiblePartsOf(root, schemasOfField(parts, name));
  return [...field, ...possiblePartsOf(root, schemasOfItem(field, 0))].some(
    ({ node }) => node.format === "binary",
  );
}

/** The schema of a whole body. 3.2's `itemSchema` is read as an array, as earlier versions write it. */
function wholeSchema(media: Located): Located {
  const { schema, itemSchema } = media.node;
  if (itemSchema === undefined) return schemaAt(media, "schema");
  const stream = { type: "array", items: itemSchema };
  return {
    node: isObject(schema) ? { ...stream, allOf: [schema] } : stream,
    path: [...media.path, "itemSchema"],
  };
}
