import { getOwn, type Json } from "../json/json.js";
import { oneLineJson, plainText } from "./text.js";

const EVENT_FIELDS = ["event", "id", "retry", "data"];

const WRITERS = {
  lines: (item: Json) => `${oneLineJson(item)}\n`,
  records: (item: Json) => `\x1e${oneLineJson(item)}\n`,
  events: eventText,
};

export function streamText(framing: keyof typeof WRITERS, items: readonly Json[]): string {
  return items.map(WRITERS[framing]).join("");
}

/** An item with a `data` field is a whole server-sent event, as OpenAPI 3.2 has it. Any other is an event's data. */
function eventText(item: Json): string {
  const event = getOwn(item, "data") === undefined ? { data: item } : item;
  const lines = EVENT_FIELDS.flatMap((name) => {
    const value = getOwn(event, name);
    return value === undefined
      ? []
      : plainText(value)
          .split(/\r\n?|\n/)
          .map((line) => `${name}: ${line}\n`);
  });
  return `${lines.join("")}\n`;
}
