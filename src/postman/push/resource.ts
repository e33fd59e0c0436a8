import { CannotRun } from "../../findings/cannot-run.js";
import { getOwn, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Reply } from "./reply.js";

/** Something in a workspace, as `--result` names it. A spec has no `uid`, and only a mock has a `url`. */
export type ResourceRef = { id: string; name: string; uid?: string; url?: string };

/** A collection, environment, spec or mock that a push creates or updates, all alike, in `write.ts`. */
export interface Resource {
  readonly kind: "collection" | "environment" | "spec" | "mock";
  /** The remedy to show if Postman finds the resource too large. */
  readonly ifTooLarge?: string;
  /**
   * Whether a part of the resource cannot be read back, so that only Postman's answer shows that a write
   * arrived.
   */
  readonly needsAnswer?: boolean;
  /** Finds the resource in Postman that has our name, if there is one. */
  find(): Promise<ResourceRef | undefined>;
  read(ref: ResourceRef): Promise<JsonObject>;
  /** Throws unless a push may update the resource that was found. */
  checkOwn(ref: ResourceRef, held: JsonObject): void;
  /** Works out what to send. `held` is what `read` gave, or `{}` if Postman has no copy yet. */
  plan(held: JsonObject): Plan;
  create(sent: JsonObject): Promise<Reply>;
  update(ref: ResourceRef, sent: JsonObject): Promise<Reply>;
  /** The resource that the body of a successful write names. */
  refIn(body: Json | undefined): ResourceRef | undefined;
  /** The first part in which Postman's copy is not what was sent. */
  difference(sent: JsonObject, held: JsonObject): string | undefined;
}

/** What a push does to one resource. Requests and variables are given by name. */
export interface Changes {
  readonly added: string[];
  readonly replaced: string[];
  readonly removed: string[];
  readonly keptVariables: string[];
  /** The requests and folders that have scripts which people wrote. */
  readonly keptScripts: string[];
  /** The parts of the collection itself that people set and the push keeps, such as `auth`. */
  readonly kept: string[];
  /** What was edited in Postman and is overwritten: each item, with its parts. */
  readonly lost: string[];
}

export function noChanges(): Changes {
  return { added: [], replaced: [], removed: [], keptVariables: [], keptScripts: [], kept: [], lost: [] };
}

export interface Plan {
  /** What to send: our content, with Postman's ids and with what is kept of people's work. */
  readonly sent: JsonObject;
  readonly changes: Changes;
  /** Whether Postman already has exactly this, so that nothing is written. */
  readonly isCurrent?: boolean;
}

export function refFrom(node: Json | undefined): ResourceRef | undefined {
  const id = textAt(node, "id") ?? textAt(node, "_postman_id");
  const [uid, url] = [textAt(node, "uid"), textAt(node, "mockUrl")];
  return id === undefined
    ? undefined
    : { id, name: textAt(node, "name") ?? "", ...(uid && { uid }), ...(url && { url }) };
}

/** The id by which calls and messages name a resource: its uid if it has one. */
export function uidOf({ id, uid }: ResourceRef): string {
  return uid ?? id;
}

/** The one entry of a listing that has exactly this name. */
export function onlyNamed(
  entries: readonly Json[],
  kind: Resource["kind"],
  name: string,
  remedy = "Rename all but one of them in Postman.",
): ResourceRef | undefined {
  const refs = entries
    .filter((entry) => getOwn(entry, "name") === name)
    .flatMap((entry) => refFrom(entry) ?? []);
  const addresses = [...new Set(refs.map(uidOf))];
  if (addresses.length <= 1) return refs[0];
  throw new CannotRun(
    `The workspace has ${addresses.length} ${kind}s named "${name}": ${addresses.join(", ")}. ${remedy}`,
  );
}

/** The error for a resource of our name that someone else made. `adoption` says how to hand it over. */
export function notOurs(kind: Resource["kind"], ref: ResourceRef, adoption: string): CannotRun {
  return new CannotRun(
    `The ${kind} "${ref.name}" (${uidOf(ref)}) was not made by ebnf-openapi, so it is left alone. ` +
      `${adoption}, or choose another name with postman.name in the config.`,
  );
}
