// The scripts, auth and settings that people gave to the collection itself, which a push keeps.
import { getOwn, listAt, type Json, type JsonObject } from "../../json/json.js";
import { forCollectionAuth } from "../auth/token-scripts.js";
import type { Collection, Event } from "../format.js";
import { splitScript } from "../scripts.js";
import { authText, scriptOf } from "./content.js";
import type { Fingerprints } from "./fingerprints.js";
import { mergeScripts, scriptName, writtenScripts } from "./scripts.js";

export interface CollectionLevel {
  /** The `event`, `auth` and `protocolProfileBehavior` to send with the collection. */
  readonly fields: JsonObject;
  readonly kept: string[];
  readonly lost: string[];
}

export function mergeCollectionLevel(
  ours: Collection,
  remote: JsonObject,
  fingerprints: Fingerprints,
): CollectionLevel {
  fingerprints.add("auth", authText(ours.auth));
  const theirs = getOwn(remote.auth, "type") === "noauth" ? "" : authText(remote.auth);
  const isGiven = theirs !== "" && theirs !== authText(ours.auth) && !fingerprints.has("auth", theirs);
  const auth = isGiven ? remote.auth : ours.auth;
  const blocks = (ours.event ?? []).map((each) => ({
    ...each,
    script: { ...each.script, exec: forCollectionAuth(scriptOf(each), auth).split("\n") },
  }));
  const event = mergeScripts(blocks, remote);
  const { protocolProfileBehavior } = remote;
  return {
    fields: {
      ...(event.length > 0 && { event }),
      ...(auth && { auth }),
      ...(protocolProfileBehavior ? { protocolProfileBehavior } : {}),
    },
    kept: [...writtenScripts(remote), ...(isGiven ? ["auth"] : [])],
    lost: editedBlocks(blocks, remote, fingerprints),
  };
}

function editedBlocks(ours: readonly Event[], remote: JsonObject, fingerprints: Fingerprints): string[] {
  const codeOf = (event: Json): string => splitScript(scriptOf(event)).generated;
  const own = ours.map(codeOf);
  for (const code of own) fingerprints.add("script", code);
  return listAt(remote, "event")
    .filter((event) => {
      const code = codeOf(event);
      return code !== "" && !own.includes(code) && !fingerprints.has("script", code);
    })
    .map((event) => `the generated block of its ${scriptName(getOwn(event, "listen"))}`);
}
