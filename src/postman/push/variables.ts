import { getOwn, isObject, listAt, type Json, type JsonObject } from "../../json/json.js";
import { PLACEHOLDER, variablesIn, type Item, type Pair } from "../format.js";
import { MARK } from "../mark.js";
import { storedUrl } from "./content.js";
import type { Fingerprints } from "./fingerprints.js";
import { requestLineOf, segmentsOf } from "./pairing.js";

const textOf = (variable: Json | undefined, field: "key" | "value"): string =>
  String(getOwn(variable, field) ?? "");

/** Keeps the values that people gave to variables, while those that a push wrote follow the spec. */
export class VariableKeeper {
  /** The names of the variables that were left as people set them. */
  readonly kept = new Set<string>();
  readonly #ours: Map<string, Pair>;
  readonly #theirs: JsonObject[];
  /** Values that people set and that must move to a collection variable, by that variable's name. */
  readonly #moved = new Map<string, string>();

  constructor(
    ours: readonly Pair[],
    remote: JsonObject,
    private readonly fingerprints: Fingerprints,
  ) {
    this.#ours = new Map(ours.filter(({ key }) => key !== MARK.key).map((each) => [each.key, each]));
    this.#theirs = listAt(remote, "variable")
      .filter(isObject)
      .filter(({ key }) => key !== MARK.key);
  }

  /**
   * Merges one request's path variables with Postman's. `lost` names those whose user-set value has no place
   * left.
   */
  ofPath(item: Item, partner: Json | undefined): { variable: Pair[]; lost: string[] } {
    const { path, variable: ours = [] } = item.request.url;
    for (const { key, value } of ours) this.fingerprints.add("path", requestLineOf(item), key, value);
    const given = new Map<Pair, string>();
    const lost: string[] = [];
    const segments = segmentsOf(partner);
    for (const theirs of listAt(storedUrl(partner), "variable")) {
      const [key, value] = [textOf(theirs, "key"), textOf(theirs, "value")];
      const index = segments.findIndex((segment) => keyIn(segment) === key);
      const segment = path[index] ?? "";
      // If the URL is unchanged, a variable is matched by its position, so that a parameter may be renamed.
      const ownKey = requestLineOf(item) === requestLineOf(partner) && index >= 0 ? keyIn(segment) : key;
      const own = ours.find((variable) => variable.key === ownKey);
      const filled = segment.replace(PLACEHOLDER, (_, name: string) => this.#ours.get(name)?.value ?? "");
      const suffix = segments[index]?.slice(key.length + 1) ?? "";
      const generated = own?.value ?? filled.slice(0, filled.length - suffix.length);
      if (value === "" || value === generated || this.#wasPushed(partner, key, value, generated)) continue;
      if (own) given.set(own, value);
      else if (!this.#move(value, suffix, segment)) lost.push(`:${key}`);
    }
    this.#followRenaming(path, segments);
    for (const { key } of given.keys()) this.kept.add(`:${key}`);
    return { variable: ours.map((own) => ({ ...own, value: given.get(own) ?? own.value })), lost };
  }

  /**
   * Merges the collection's variables with Postman's, leaving out the marker variable. Call it after
   * `ofPath`.
   */
  ofCollection(): JsonObject[] {
    for (const { key, value } of this.#ours.values()) this.fingerprints.add("collection", key, value);
    const ours = new Map(this.#ours);
    for (const [key, value] of this.#moved) ours.set(key, { key, value });
    // Variables are merged one by one and in order: people keep several values under a name, all but one
    // disabled.
    const merged = this.#theirs.flatMap((variable): JsonObject[] => {
      const own = ours.get(String(variable.key));
      if (!this.#isGiven(variable, own)) return own ? [own] : [];
      this.kept.add(String(variable.key));
      // The `id` is dropped: Postman may return one on a collection variable, but does not accept one.
      return [Object.fromEntries(Object.entries(variable).filter(([field]) => field !== "id"))];
    });
    for (const { key } of this.#theirs) ours.delete(String(key));
    return [...merged, ...ours.values()];
  }

  /** Moves user-set values to the new names that a request's variables get when its path changes. */
  #followRenaming(ours: readonly string[], theirs: readonly string[]): void {
    const [now, before] = [variablesIn(ours.join("/")), variablesIn(theirs.join("/"))];
    if (now.length !== before.length) return;
    for (const [index, name] of now.entries()) {
      const old = this.#theirs.find(({ key, disabled }) => key === before[index] && !disabled);
      if (old?.value && !this.#ours.has(String(old.key)) && this.#isGiven(old, undefined))
        this.#moved.set(name, textOf(old, "value"));
    }
  }

  #isGiven(theirs: JsonObject, ours: Pair | undefined): boolean {
    if (theirs.secret || theirs.disabled) return true;
    const value = textOf(theirs, "value");
    const isPushed = this.fingerprints.has("collection", textOf(theirs, "key"), value);
    return !isPushed && !(ours && [ours.value, ""].includes(value));
  }

  #wasPushed(partner: Json | undefined, key: string, value: string, generated: string): boolean {
    const { fingerprints } = this;
    if (!fingerprints.isFormat1) return fingerprints.has("path", requestLineOf(partner), key, value);
    // Older pushes (format 1) did not record which request had a value. So a value counts as typed by someone
    // if the last push also wrote today's generated value under this key.
    return fingerprints.has("path", key, value) && !fingerprints.has("path", key, generated);
  }

  /** Reads `42:purge`, or a plain `42`, into the variables of a segment such as `{{id}}:purge`. */
  #move(value: string, suffix: string, segment: string): boolean {
    const pieces = segment.split(PLACEHOLDER);
    const names = variablesIn(segment);
    const pattern = pieces.map((piece, index) => (index % 2 === 1 ? "(.+)" : piece.replace(/\W/g, "\\$&")));
    const isPlain = names.length === 1 && !value.includes(":");
    const values =
      new RegExp(`^${pattern.join("")}$`).exec(value + suffix)?.slice(1) ?? (isPlain ? [value] : []);
    const moves = values.map((each, index) => [names[index] ?? "", each] as const);
    if (moves.some(([name, each]) => (this.#moved.get(name) ?? each) !== each)) return false;
    for (const [name, each] of moves) {
      this.#moved.set(name, each);
      this.kept.add(name);
    }
    return moves.length > 0;
  }
}

function keyIn(segment: string): string | undefined {
  return /^:([^.]*)/.exec(segment)?.[1];
}
