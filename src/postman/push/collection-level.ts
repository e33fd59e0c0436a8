// The scripts, auth and settings that people gave to the collection itself, which a push keeps.
import { getOwn, isObject, listAt, type Json, type JsonObject } from "../../json/json.js";
import { forCollectionAuth, GENERATED_BLOCK } from "../auth/token-scripts.js";
import { scriptEvent, type Collection, type Event } from "../format.js";
import { authText, scriptOf } from "./content.js";
import type { Fingerprints } from "./fingerprints.js";

export interface CollectionLevel {
  /** To spread into the collection. */
  readonly fields: JsonObject;
  readonly kept: string[];
  readonly lost: string[];
}

const scriptName = (listen: Json | undefined): string =>
  `${listen === "test" ? "test" : "pre-request"} script`;

export function mergeCollectionLevel(
  ours: Collection,
  remote: JsonObject,
  fingerprints: Fingerprints,
): CollectionLevel {
  fingerprints.add("auth", authText(ours.auth));
  const theirs = getOwn(remote.auth, "type") === "noauth" ? "" : authText(remote.auth);
  const isGiven = theirs !== "" && theirs !== authText(ours.auth) && !fingerprints.has("auth", theirs);
  const auth = isGiven ? remote.auth : ours.auth;
  const blocks = (ours.event ?? []).map((each) =>
    scriptEvent(each.listen, forCollectionAuth(scriptOf(each), auth)),
  );
  const { event, kept, lost } = mergeScripts(blocks, remote, fingerprints);
  const { protocolProfileBehavior } = remote;
  return {
    fields: {
      ...(event.length > 0 && { event }),
      ...(auth && { auth }),
      ...(protocolProfileBehavior ? { protocolProfileBehavior } : {}),
    },
    kept: [...new Set(kept), ...(isGiven ? ["auth"] : [])],
    lost,
  };
}

/** The app shows one script of each kind, so people write theirs around the generated block. */
function mergeScripts(
  ours: readonly Event[],
  remote: JsonObject,
  fingerprints: Fingerprints,
): { event: Json[]; kept: string[]; lost: string[] } {
  const unplaced = new Map<Json | undefined, Json>(ours.map((event) => [event.listen, event]));
  for (const event of unplaced.values()) fingerprints.add("script", scriptOf(event));
  const theirs = listAt(remote, "event").filter(isObject);
  const hasBlock = new Set(
    theirs.filter((each) => GENERATED_BLOCK.test(scriptOf(each))).map(({ listen }) => listen),
  );
  const [kept, lost]: [string[], string[]] = [[], []];
  const merged = theirs.flatMap((event): Json[] => {
    const text = scriptOf(event);
    const old = GENERATED_BLOCK.exec(text)?.[0];
    const takesOurs = old !== undefined || !hasBlock.has(event.listen);
    const block = takesOurs ? scriptOf(unplaced.get(event.listen) ?? null) : "";
    if (takesOurs) unplaced.delete(event.listen);
    if (old && old !== block && !fingerprints.has("script", old))
      lost.push(`the generated block of its ${scriptName(event.listen)}`);
    if (text.replace(GENERATED_BLOCK, "").trim() !== "") kept.push(scriptName(event.listen));
    const whole = old ? text.replace(old, () => block) : [block, text].filter(Boolean).join("\n\n");
    const script = { ...(isObject(event.script) && event.script), exec: whole.split("\n") };
    return whole.trim() === "" ? [] : [{ ...event, script }];
  });
  return { event: [...merged, ...unplaced.values()], kept, lost };
}
