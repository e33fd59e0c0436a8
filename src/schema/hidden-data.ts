// Takes what an edition hides out of an example that someone wrote.
import { isContainer, setOwn, type Json, type JsonObject, type JsonPrimitive } from "../json/json.js";

/**
 * The fields and values that an edition hides. A field that is still declared where it stands is never
 * removed.
 */
export interface HiddenNames {
  readonly hasField: (name: string) => boolean;
  /** Whether a field belongs to a hidden branch, so that an object that has it is a value of that branch. */
  readonly hasFieldOfBranch: (name: string) => boolean;
  readonly hasValue: (value: JsonPrimitive) => boolean;
}

/** The types or schemas that may describe a value. */
export interface Description {
  /** Whether the schemas list fields at all, as a record or a map does and a free-form object does not. */
  readonly listsFields: boolean;
  readonly declares: (name: string) => boolean;
  readonly accepts: (value: JsonPrimitive) => boolean;
  readonly below: (key: string | number) => Description;
}

/**
 * Removes hidden fields and items from an example. Undefined if the whole value is hidden or of a hidden
 * branch.
 */
export function withoutHiddenData(
  value: Json,
  description: Description,
  hidden: HiddenNames,
): Json | undefined {
  if (!isContainer(value)) return hidden.hasValue(value) && !description.accepts(value) ? undefined : value;
  if (Array.isArray(value))
    return value
      .map((item, at) => withoutHiddenData(item, description.below(at), hidden))
      .filter((item) => item !== undefined);
  if (!description.listsFields) return value;
  const kept: JsonObject = {};
  for (const [name, held] of Object.entries(value)) {
    const isDeclared = description.declares(name);
    if (!isDeclared && hidden.hasField(name)) continue;
    if (!isDeclared && hidden.hasFieldOfBranch(name)) return undefined;
    const inner = description.below(name);
    // A scalar that the field's type refuses is dropped, since it may be for that field in another version.
    if (hidden.hasField(name) && !isContainer(held) && !inner.accepts(held)) continue;
    const rest = withoutHiddenData(held, inner, hidden);
    if (rest !== undefined) setOwn(kept, name, rest);
  }
  return kept;
}
