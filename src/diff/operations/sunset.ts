import { quoted } from "../../findings/wording.js";
import type { Operation } from "../../spec/operations.js";
import type { ChangeLog } from "../change-log.js";
import type { Both } from "../change.js";

interface Sunset {
  readonly text: string;
  /** Milliseconds since 1970, or `NaN` if the text is no date. */
  readonly time: number;
}

/** The `x-sunset` of an operation or its path: an RFC 3339 date, or a date and time. */
function sunsetOf({ node, pathItem }: Operation): Sunset | undefined {
  const stated = node["x-sunset"] ?? pathItem.node["x-sunset"];
  if (stated === undefined) return undefined;
  const text = typeof stated === "object" ? JSON.stringify(stated) : String(stated);
  return { text, time: /^\d{4}-\d\d-\d\d(T.*)?$/i.test(text) ? Date.parse(text) : NaN };
}

export function isPastSunset(operation: Operation): boolean {
  return (sunsetOf(operation)?.time ?? NaN) <= Date.now();
}

/** The words about an operation's `x-sunset` date that follow "is gone" in the finding. */
export function sunsetRemark(operation: Operation): string {
  const sunset = sunsetOf(operation);
  if (!sunset) return "";
  if (Number.isNaN(sunset.time))
    return `, and its \`x-sunset\`, ${quoted(sunset.text)}, is no date such as 2030-01-31`;
  return `, ${isPastSunset(operation) ? "after" : "before"} its sunset on ${sunset.text}`;
}

export function compareSunsets(log: ChangeLog, pair: Both<Operation>, subject: string): void {
  const [before, after] = [sunsetOf(pair.old), sunsetOf(pair.new)];
  if (!after || after.text === before?.text) return;
  // Clients get less notice if the date moves earlier, or if a first date has already passed, since the next
  // change could then remove the operation.
  const cutsNotice = before && !Number.isNaN(before.time) ? after.time < before.time : isPastSunset(pair.new);
  const isDate = !Number.isNaN(after.time);
  const former = before ? `, in place of ${before.text}` : cutsNotice ? ", which has passed" : "";
  log.tell({
    verdict: cutsNotice && before ? "breaking" : cutsNotice || !isDate ? "risky" : "safe",
    subject,
    predicate: isDate
      ? `now has its sunset on ${after.text}${former}`
      : `now has the \`x-sunset\` ${quoted(after.text)}, which is no date such as 2030-01-31`,
    identity: ["sunset-changed", after.text],
    path: [...pair.new.path, "x-sunset"],
  });
}
