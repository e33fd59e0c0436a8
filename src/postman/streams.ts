import { getOwn, type Json } from "../json/json.js";
import { oneLineJson, plainText } from "./text.js";

export const EVENT_FIELDS = ["event", "id", "retry", "data"];

const WRITERS = {
  lines: (item: Json) => `${oneLineJson(item)}\n`,
  records: (item: Json) => `\x1e${oneLineJson(item)}\n`,
  events: eventText,
};

export function streamText(framing: keyof typeof WRITERS, items: readonly Json[]): string {
  return items.map(WRITERS[framing]).join("");
}

function eventText(event: Json): string {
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
