import { getOwn, isObject, listAt, textAt, type Json, type JsonObject } from "../../json/json.js";
import type { Pair } from "../format.js";
import { digest } from "../ids.js";
import { MARK } from "../mark.js";

function markOf(remote: JsonObject): string[] | undefined {
  const mark = listAt(remote, "variable").find((variable) => getOwn(variable, "key") === MARK.key);
  const [tool, ...fingerprints] = textAt(mark, "value")?.split(" ") ?? [];
  return tool === MARK.value ? fingerprints : undefined;
}

export function isMarked(remote: JsonObject): boolean {
  return markOf(remote) !== undefined;
}

function fingerprint(place: string, variable: Json): string {
  const [key, value] = ["key", "value"].map((field) => String(getOwn(variable, field) ?? ""));
  return digest(place, key ?? "", value ?? "").slice(0, 8);
}

/**
 * Keeps the values that people gave to variables, while those that a push wrote follow the spec.
 * To tell them apart, each push adds a fingerprint of each of its own values to the mark.
 */
export class VariableKeeper {
  /** The names of the variables that were left as people set them. */
  readonly kept = new Set<string>();
  readonly #pushedBefore: ReadonlySet<string>;
  readonly #pushedNow = new Set<string>();

  constructor(private readonly remote: JsonObject) {
    this.#pushedBefore = new Set(markOf(remote));
  }

  /** The path variables of one request; `theirs` are those that it has in Postman. */
  ofPath(ours: readonly Pair[], theirs: readonly Json[]): Pair[] {
    return ours.map((variable) => {
      this.#pushedNow.add(fingerprint("path", variable));
      const remote = theirs.filter(isObject).find(({ key }) => key === variable.key);
      const value = remote && this.#isGiven("path", remote, variable) ? textAt(remote, "value") : undefined;
      if (value === undefined) return variable;
      this.kept.add(`:${variable.key}`);
      return { ...variable, value };
    });
  }

  /** Call this last: the mark that it writes covers the path variables too. */
  ofCollection(variables: readonly Pair[]): JsonObject[] {
    const isOrdinary = ({ key }: JsonObject): boolean => key !== MARK.key;
    const ours = new Map(variables.filter(isOrdinary).map((variable) => [variable.key, variable]));
    for (const variable of ours.values()) this.#pushedNow.add(fingerprint("collection", variable));
    // One by one and in their order: people keep several values under a name, all but one switched off.
    const theirs = listAt(this.remote, "variable").filter(isObject).filter(isOrdinary);
    const merged = theirs.flatMap((variable): JsonObject[] => {
      const own = ours.get(String(variable.key));
      if (!this.#isGiven("collection", variable, own)) return own ? [own] : [];
      this.kept.add(String(variable.key));
      // Postman may return an id on a collection variable, but does not take one.
      return [Object.fromEntries(Object.entries(variable).filter(([field]) => field !== "id"))];
    });
    for (const { key } of theirs) ours.delete(String(key));
    return [...merged, ...ours.values(), { ...MARK, value: [MARK.value, ...this.#pushedNow].join(" ") }];
  }

  #isGiven(place: string, theirs: JsonObject, ours: Pair | undefined): boolean {
    if (theirs.secret || theirs.disabled) return true;
    const isPushed = this.#pushedBefore.has(fingerprint(place, theirs));
    return !isPushed && !(ours && [ours.value, ""].includes(String(theirs.value ?? "")));
  }
}
