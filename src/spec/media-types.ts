export const JSON_TYPE = "application/json";

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(type);
}

/** Which kind of form a media type is, if it is one of the two whose parts are the fields of an object. */
export function formKindOf(type: string): "urlencoded" | "multipart" | undefined {
  if (/^application\/x-www-form-urlencoded/i.test(type)) return "urlencoded";
  return /^multipart\/form-data/i.test(type) ? "multipart" : undefined;
}

/** How a streaming media type keeps its items apart. Undefined for other media types. */
export function framingOf(type: string): "lines" | "records" | "events" | undefined {
  if (/^[^;]*[/+](x-)?(ndjson|jsonl|json-?lines)\s*(;|$)/i.test(type)) return "lines";
  if (/^[^;]*[/+]json-seq\s*(;|$)/i.test(type)) return "records";
  return /^text\/event-stream/i.test(type) ? "events" : undefined;
}
