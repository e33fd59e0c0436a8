// The rules of `spectral:oas` search the whole spec for keys such as `enum`, `default` and `$ref`. They would take
// an example's fields, or fields with such names, for keywords.
import type { Rule } from "@stoplight/spectral-core";
import type { Path } from "../json/pointer.js";
import { holdsNames, isReferable, placeBelow, type Place } from "../spec/places.js";

/** Where a part stands. An extension of a schema, an operation or the like holds data, as an example does. */
export function placeInLint(outer: Place, key: string | number): Place {
  const isExtension =
    typeof key === "string" && key.startsWith("x-") && (isReferable(outer) || outer === "operation");
  return isExtension ? "data" : placeBelow(outer, key);
}

/** These select a keyword's value. The others that search select the object that has the keyword. */
const SELECTS_VALUE = /^(no-\$ref-siblings|no-.*-in-markdown|oas2-(any|one)Of|.*xml.*)$/;

/** For a rule that searches, a test of whether it has found data or names in the place of keywords. */
export function dataMatcher({ name, given }: Rule): ((path: Path) => boolean) | undefined {
  if (!given.some((each) => each.includes("..") || each === "#ArrayProperties")) return undefined;
  const selectsValue = SELECTS_VALUE.test(name);
  return (path) => {
    const place = (selectsValue ? path.slice(0, -1) : path).reduce<Place>(placeInLint, "root");
    return place === "data" || holdsNames(place);
  };
}
