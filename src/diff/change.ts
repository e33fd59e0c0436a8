import type { Path } from "../json/pointer.js";
import type { ChangeIdentity } from "./kinds.js";

/** Which way a message goes, as the client sees it. A webhook's request is `received`. */
export type Flow = "sent" | "received";

/** How a change affects existing clients, from worst to best. */
export const VERDICTS = ["breaking", "unjudged", "risky", "safe"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Both<T> {
  readonly old: T;
  readonly new: T;
}

/** One difference between the specs. Its wording suits requests and responses, so it is reported once. */
export interface Change {
  readonly verdict: Verdict;
  readonly subject: string;
  readonly predicate: string;
  readonly identity: ChangeIdentity;
  /** Whether the subject is a component schema, or lies in one. */
  readonly isOfRule?: boolean;
  /** The new spec's path of what changed or, after a removal, of its parent. Absent if neither is left. */
  readonly path?: Path;
  /** For a removal: the paths in the old spec of the removed part and of its owner. */
  readonly was?: { readonly path: Path; readonly owner: Path };
}

/** The request or the response of an operation, which a change affects. */
export interface TouchedMessage {
  readonly operation: string;
  readonly role: "request" | "response";
}

/**
 * Orders an old and a new value as sender, then receiver: old clients send to the new server, and the new
 * server answers old clients.
 */
export function fromAndTo<T>(flow: Flow, both: Both<T>): [from: T, to: T] {
  return flow === "sent" ? [both.old, both.new] : [both.new, both.old];
}

/** The reverse of `fromAndTo`. */
export function oldAndNew<T>(flow: Flow, from: T, to: T): Both<T> {
  return flow === "sent" ? { old: from, new: to } : { old: to, new: from };
}

/** Judges a change: allowing less breaks what clients send, and allowing more breaks what they receive. */
export function verdictOf(flow: Flow, effect: { narrows?: boolean; widens?: boolean }): Verdict {
  return (flow === "sent" ? effect.narrows : effect.widens) ? "breaking" : "safe";
}

export function mapBoth<T, U>(both: Both<T>, change: (value: T, age: keyof Both<T>) => U): Both<U> {
  return { old: change(both.old, "old"), new: change(both.new, "new") };
}
