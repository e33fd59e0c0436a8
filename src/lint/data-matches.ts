// Filters out false matches of `spectral:oas`. Its rules search the whole spec for keys such as `enum`,
// `default` and `$ref`, and would take an example's fields, or fields with such names, for keywords.
import type { Rule } from "@stoplight/spectral-core";
import type { Path } from "../json/pointer.js";
import { holdsNames, isReferable, placeBelow, type Place } from "../spec/places.js";

/**
 * The kind of OpenAPI part, such as a schema, under `key` in a part of the kind `outer`. For lint, an `x-`
 * extension of an operation, a schema or another component is data, like an example.
 */
export function placeInLint(outer: Place, key: string | number): Place {
  const isExtension =
    typeof key === "string" && key.startsWith("x-") && (isReferable(outer) || outer === "operation");
  return isExtension ? "data" : placeBelow(outer, key);
}

/**
 * The `spectral:oas` rules whose `given` selects a keyword's value. The others select the object that has the
 * keyword.
 */
const SELECTS_VALUE = /^(no-\$ref-siblings|no-.*-in-markdown|oas2-(any|one)Of|.*xml.*)$/;

/**
 * For a rule that searches the whole spec, returns a test of whether a match lies in data or is a user's
 * name, and so is no keyword. Undefined for any other rule.
 */
export function dataMatcher({ name, given }: Rule): ((path: Path) => boolean) | undefined {
  if (!given.some((each) => each.includes("..") || each === "#ArrayProperties")) return undefined;
  const selectsValue = SELECTS_VALUE.test(name);
  return (path) => {
    const place = (selectsValue ? path.slice(0, -1) : path).reduce<Place>(placeInLint, "root");
    return place === "data" || holdsNames(place);
  };
}
