import { quoted } from "../../findings/wording.js";
import { canonical, entriesAt, isObject, type Json } from "../../json/json.js";
import { declaredFields } from "../../schema/members.js";
import { possiblePartsOf, schemaAt } from "../../schema/parts.js";
import type { Located } from "../../spec/resolve.js";
import type { ChangeLog, Message } from "../change-log.js";
import { mapBoth, type Both } from "../change.js";
import { compareHeaders } from "./parameters.js";

/** Compares two Media Type Objects. */
export function compareMedia(log: ChangeLog, media: Both<Located>, subject: string, message: Message): void {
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
  const fields = mapBoth(media, (each, age) =>
    declaredFields(possiblePartsOf(log.specs[age].root, [schemaAt(each, "schema")])),
  );
  // The coming or going of a field is told already, and its encoding comes and goes with it.
  for (const name of [...encoded].filter((each) => fields.old.includes(each) === fields.new.includes(each))) {
    const encodings = mapBoth(media, (each) => schemaAt(each, "encoding", name));
    compareHeaders(log, encodings, message);
    const isCompared = (key: string): boolean => key !== "headers" && !key.startsWith("x-");
    const rest = mapBoth(encodings, ({ node }) =>
      Object.fromEntries(Object.entries(node).filter(([key]) => isCompared(key))),
    );
    tellChanged("encoding", rest, name);
  }
}

/** 3.2 gives a stream the schema of its items, where earlier versions could only give that of a list. */
function wholeSchema(media: Located): Located {
  const { schema, itemSchema } = media.node;
  if (itemSchema === undefined) return schemaAt(media, "schema");
  const stream = { type: "array", items: itemSchema };
  return {
    node: isObject(schema) ? { ...stream, allOf: [schema] } : stream,
    path: [...media.path, "itemSchema"],
  };
}
