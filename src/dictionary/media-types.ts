import type { Span } from "../findings/source.js";
import { overall } from "../schema/limits.js";
import { JSON_TYPE } from "../spec/media-types.js";
import { isNull, type Types } from "./meaning/types.js";
import type { Body, Message, Type } from "./model.js";

export function isBinary(types: Types, type: Type): boolean {
  const leaves = types.leavesOf(type).filter((leaf) => !isNull(leaf));
  return leaves.length > 0 && leaves.every(({ limits }) => overall(limits).format === "binary");
}

function isPatch(types: Types, type: Type): boolean {
  const fields = types.fieldsIn(type);
  const { base } = types.resolve(type);
  return fields.length > 0
    ? fields.every((field) => field.isPatch)
    : base.kind === "record" && !base.rest && base.patchOf !== undefined;
}

export function mediaTypeOf(types: Types, { mediaType, isJson, type }: Body): string {
  if (mediaType !== undefined) return mediaType;
  if (isPatch(types, type)) return "application/merge-patch+json";
  return !isJson && isBinary(types, type) ? "application/octet-stream" : JSON_TYPE;
}

/** The JSON body that a rule or some fields make when no `body` says otherwise. */
export function jsonBody(type: Type): Body {
  return { isJson: true, type, span: type.span };
}

/** The bodies of a response that names this rule. `span` is where it is named. */
export function responseBodies(
  rule: string,
  span: Span,
  messages: ReadonlyMap<string, Message>,
): readonly Body[] {
  const message = messages.get(rule);
  if (!message) return [jsonBody({ kind: "reference", rule, span })];
  return message.fields ? [jsonBody(message.fields)] : message.bodies;
}
