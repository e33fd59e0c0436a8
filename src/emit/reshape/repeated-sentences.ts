import { memo } from "../../json/collections.js";
import { getOwn, isObject, type Json, type JsonObject } from "../../json/json.js";
import { aliasedBy, describeFurther, mediaIn, type Workspace } from "./workspace.js";

/** The longest chain of aliases to follow. Real ones are shorter, and a bound keeps the work linear. */
const MOST_ALIASES = 32;

/**
 * Repeats the sentences on a record's conditions where viewers would hide its description: on a reference
 * with a description of its own, and on a request body. `sentences` has every schema that the compiler wrote.
 *   { $ref: note, description: A note. }  gets  "A note.\n\nSend exactly one of `text` and `link`."
 */
export function repeatSentences(
  { schemas }: Workspace,
  sentences: ReadonlyMap<Json | undefined, string | undefined>,
  bodies: readonly JsonObject[],
): void {
  const known = new Map<string | undefined, string | undefined>();
  const behind = (schema: Json | undefined): string | undefined =>
    memo(known, aliasedBy(schema), () => {
      let target = schema;
      for (let step = 0; step < MOST_ALIASES && aliasedBy(target) !== undefined; step++)
        target = getOwn(schemas, aliasedBy(target) ?? "");
      return target === schema ? undefined : sentences.get(target);
    });
  const repeat = (holder: JsonObject, schema: Json | undefined): void => {
    const text = behind(schema);
    if (text !== undefined) describeFurther(holder, text);
  };
  for (const schema of sentences.keys())
    if (isObject(schema) && "description" in schema) repeat(schema, schema);
  for (const body of bodies) repeat(body, mediaIn(body)[0]?.schema);
}
