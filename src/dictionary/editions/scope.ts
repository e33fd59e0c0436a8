import { finding, type Advice, type Finding } from "../../findings/finding.js";
import { correction } from "../../findings/fix.js";
import { nearest } from "../../findings/nearest.js";
import { INTERNAL } from "../../spec/audiences.js";
import { badAnnotation, listed } from "../annotations/refuse.js";
import type { Dictionary } from "../dictionary.js";
import type { Marks, Written } from "../model.js";

/** Which parts of a dictionary are wanted. The project itself has every audience, at the newest version. */
export interface EditionScope {
  /** The config's versions, oldest first. */
  readonly versions: readonly string[];
  /** The version to build. It is the newest by default. */
  readonly version?: string;
  /** The audiences of all editions. An audience that is not among them is probably misspelt. */
  readonly knownAudiences: readonly string[];
  /** The audiences to build for. Missing means every audience. */
  readonly audiences?: readonly string[];
  /**
   * Given with `audiences`: the same version of the dictionary for every audience, which is what the server
   * follows.
   */
  readonly whole?: Dictionary;
  /** The parts that overlays have marked for other audiences, by `spanKey`. */
  readonly alsoHidden?: ReadonlySet<string>;
  /** Rules that an overlay refers to, which stay even if the dictionary no longer uses them. */
  readonly needed?: ReadonlySet<string>;
  /** Rules that an overlay's hidden part refers to, which go unless something else uses them. */
  readonly unneeded?: ReadonlySet<string>;
  /** Annotations that do not fit this edition, such as a sample of a hidden branch, by `spanKey`. */
  readonly ignored?: ReadonlySet<string>;
}

export function isInVersion({ added, removed }: Marks, { versions, version }: EditionScope): boolean {
  const at = version === undefined ? versions.length - 1 : versions.indexOf(version);
  // A version that the config lacks hides nothing. It is reported elsewhere.
  const isReached = ({ value }: Written<string>): boolean =>
    versions.includes(value) && versions.indexOf(value) <= at;
  return (!added || !versions.includes(added.value) || isReached(added)) && !(removed && isReached(removed));
}

export function isForAudience({ audience }: Marks, { audiences }: EditionScope): boolean {
  return !audience || !audiences || audience.value.some((name) => audiences.includes(name));
}

export function checkMarks(
  { audience, added, removed }: Marks,
  { versions, knownAudiences }: EditionScope,
): Finding[] {
  const unknown = [added ?? [], removed ?? []].flat().filter(({ value }) => !versions.includes(value));
  const findings = unknown.map(({ value, span }) => {
    const remedy =
      versions.length > 0
        ? `Use ${listed(versions, "or")}, or add it to \`versions\`.`
        : "List the versions under `versions` in the config, oldest first.";
    return badAnnotation(span, `The config has no version \`${value}\`.`, remedy);
  });
  if (
    added &&
    removed &&
    unknown.length === 0 &&
    versions.indexOf(removed.value) <= versions.indexOf(added.value)
  )
    findings.push(
      badAnnotation(
        removed.span,
        "No version has this part.",
        "Remove it in a later version than it is added in.",
      ),
    );
  for (const name of audience?.value ?? []) {
    if (!audience || knownAudiences.includes(name)) continue;
    const advice =
      name === INTERNAL ? misspeltInternal(knownAudiences) : correction(name, knownAudiences, audience.span);
    if (advice)
      findings.push(
        finding("unknown-audience", audience.span, `No edition has the audience \`${name}\`.`, advice),
      );
  }
  return findings;
}

/**
 * Advice to correct the config, if one of its audiences looks like a misspelling of `internal`. `external` is
 * close too, but is no typo.
 */
function misspeltInternal(knownAudiences: readonly string[]): Advice | undefined {
  const others = knownAudiences.filter((name) => !/^external$/i.test(name));
  const near = nearest(INTERNAL, others);
  return near === undefined ? undefined : { remedy: `The config has \`${near}\`. Correct it there.` };
}

/**
 * Extends the remedy for a duplicate field, rule or endpoint: with `@removed` and `@added`, each of the two
 * can be in its own version.
 */
export function withVersionAdvice(found: Finding, { versions }: EditionScope): Finding {
  if (versions.length < 2 || !/^duplicate-(field|rule|endpoint)$/.test(found.code)) return found;
  const advice =
    "If one replaces the other in a version, give the old one `@removed` and the new one `@added`.";
  return { ...found, remedy: `${found.remedy} ${advice}` };
}
