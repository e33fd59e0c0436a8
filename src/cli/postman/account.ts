// Reports a push's outcome: in words on standard error, and as JSON for `--result`.
import type { JsonObject } from "../../json/json.js";
import type { Pushed } from "../../postman/push/push.js";
import { uidOf } from "../../postman/push/resource.js";
import { counted } from "../terminal.js";

const MOST_NAMES_SHOWN = 20;

interface About {
  readonly name: string;
  readonly requestCount: number;
  readonly isMockPublic?: boolean;
  readonly dryRun?: boolean;
}

export function accountOf(pushed: Pushed, about: About): string[] {
  const { added, replaced, removed, keptVariables, keptScripts, kept, lost } = pushed.changes;
  const isExposed = pushed.kind === "mock" && pushed.isListed && !about.isMockPublic;
  const opening = [
    headline(pushed, about),
    ...(isExposed ? ["  Postman lists it as public. Look at its access there."] : []),
  ];
  if (pushed.action === "create") return opening;
  const lists = {
    added,
    replaced,
    removed,
    "variables kept": keptVariables,
    "scripts kept": keptScripts,
    "kept on the collection": kept,
  };
  const most = about.dryRun ? Infinity : MOST_NAMES_SHOWN;
  const lines = Object.entries(lists)
    .filter(([, names]) => names.length > 0)
    .map(([label, names]) => {
      const more = names.length > most ? [`and ${names.length - most} more`] : [];
      return `  ${label}: ${[...names.slice(0, most), ...more].join("; ")}`;
    });
  return [
    ...opening,
    ...lines,
    ...lost.map((edit) => `  ${about.dryRun ? "would overwrite" : "overwritten"}: ${edit}`),
  ];
}

function headline(
  { kind, action, ref }: Pushed,
  { name, requestCount, isMockPublic, dryRun }: About,
): string {
  const verb = dryRun ? `Would ${action}` : action === "create" ? "Created" : "Updated";
  const named = `"${name}"${ref ? ` (${uidOf(ref)})` : ""}`;
  if (action === "keep") return `The ${kind} ${named} is up to date.`;
  if (kind === "collection") return `${verb} ${named}: ${counted(requestCount, "request")}.`;
  if (kind !== "mock") return `${verb} the ${kind} ${named}.`;
  return `${verb} the ${isMockPublic ? "public" : "private"} mock ${named}${ref?.url ? `: ${ref.url}` : "."}`;
}

/** The JSON for `--result`. After a dry run, what would be created has `null` in place of its ids. */
export function resultOf(all: readonly Pushed[], name: string): JsonObject {
  return Object.fromEntries(
    all.map(({ kind, ref }) => [
      kind,
      {
        id: ref?.id ?? null,
        name,
        ...(kind !== "spec" && { uid: ref ? uidOf(ref) : null }),
        ...(kind === "mock" && { url: ref?.url ?? null }),
      },
    ]),
  );
}
