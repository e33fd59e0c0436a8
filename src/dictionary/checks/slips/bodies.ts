// Finds bodies that are sent in another way than their author most likely meant.
import { distance } from "fastest-levenshtein";
import type { Finding } from "../../../findings/finding.js";
import { respelling } from "../../../findings/fix.js";
import type { Span } from "../../../findings/source.js";
import { framingOf, JSON_TYPE } from "../../../spec/media-types.js";
import type { Types } from "../../meaning/types.js";
import { isBinary } from "../../media-types.js";
import type { Field, Message } from "../../model.js";
import { slip } from "./slip.js";

/** The media types whose spelling decides what the compiler makes of a body. */
const SPECIAL_TYPES = [
  JSON_TYPE,
  "application/octet-stream",
  "application/x-www-form-urlencoded",
  "multipart/form-data",
  "text/event-stream",
];

const lettersOf = (text: string): string => [...text.replace(/\W/g, "")].sort().join("");

function misspells(written: string, type: string): boolean {
  // Under `application/`, only swapped letters count as a typo of `json`, since `bson`, `jose` and `jsonl`
  // are real types.
  const mayBeReal = type === JSON_TYPE && written.startsWith("application/");
  return lettersOf(written) === lettersOf(type) || (!mayBeReal && distance(written, type) <= 2);
}

export function misspeltMediaTypes({ bodies }: Message): Finding[] {
  return bodies.flatMap(({ mediaType = JSON_TYPE, span }) => {
    const written = mediaType.replace(/\s*;.*/, "").toLowerCase();
    const meant = SPECIAL_TYPES.find((type) => misspells(written, type));
    if (meant === undefined || meant === written) return [];
    return slip(
      span,
      `\`${written}\` is taken as a media type of its own.`,
      `Did you mean \`${meant}\`?`,
      respelling(span, written, meant),
    );
  });
}

/** The fields of a server-sent event, other than `data`. */
const EVENT_FIELDS = ["event", "id", "retry"];

/** Reports an event stream whose items lack `data`. A keep-alive branch beside others may lack it. */
export function eventsWithoutData({ bodies }: Message, types: Types): Finding[] {
  return bodies.flatMap(({ mediaType = "", type, span }) => {
    const { base } = types.resolve(type);
    if (framingOf(mediaType) !== "events" || base.kind !== "list") return [];
    const events = types.leavesOf(base.item).map(({ base: event }) => event);
    if (events.some((event) => event.kind === "scalar" && ["any", "object"].includes(event.type))) return [];
    const names = events.map((event) => types.fieldsIn(event).map(({ name }) => name));
    const lacking = names.filter((own) => !own.includes("data"));
    if (lacking.length < names.length && lacking.flat().every((name) => EVENT_FIELDS.includes(name)))
      return [];
    const message = "An item of `text/event-stream` is a whole event, and one here has no field `data`.";
    return slip(span, message, "Put what is sent under `data`, as in `{ data: x + [ event: string ] }`.");
  });
}

export function binaryAsJson(rule: string | undefined, span: Span, types: Types): Finding[] {
  if (rule === undefined || !types.rules.has(rule) || !isBinary(types, types.typeOf(rule))) return [];
  const remedy =
    'To send the bytes themselves, make the rule a message: `body binary`, or `body "image/png": binary`.';
  return [slip(span, `\`${rule}\` is sent as JSON here, that is as a string in quotes.`, remedy)];
}

/** Reports a `binary` field among the fields of a request's JSON body, which cannot hold raw bytes. */
export function fileInJson(fields: readonly Field[], types: Types): Finding[] {
  const file = fields.find(({ value }) => isBinary(types, value));
  if (!file) return [];
  const remedy = `To upload a file, write \`body "multipart/form-data": ( … )\` around the fields. For base64 in JSON, use a string with \`format=byte\`.`;
  return [
    slip(file.span, `\`${file.name}\` is a field of a JSON body, which cannot hold raw bytes.`, remedy),
  ];
}
