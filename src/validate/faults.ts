import { isObject, type Json } from "../json/json.js";
import { shownValue } from "../json/wording.js";
import { consequence } from "../schema/applicators.js";
import type { SchemaChecker } from "../schema/checker.js";
import { schemasOfItem } from "../schema/members.js";
import { partsOf, schemaAt } from "../schema/parts.js";
import type { Located } from "../spec/resolve.js";
import { versionOf } from "../spec/version.js";
import { choiceFaults } from "./choice-faults.js";
import { denialFaults } from "./denial-faults.js";
import { nameAt, type FaultFinder, type PayloadFault, type PayloadPart } from "./fault.js";
import { dependentFaults, faultsInFields, fieldOf, missingFields } from "./field-faults.js";
import { allowedInWords, valueFault, wrongValue } from "./value-faults.js";

/** A bound on the search, far above any payload's depth. Only endlessly nested choices reach it. */
const MAX_DEPTH = 400;

/**
 * Makes a finder of faults. The checker says which keywords a value breaks, and the finder follows them to
 * the cause.
 */
export function faultFinderFor(checker: SchemaChecker): FaultFinder {
  let depth = 0;
  const finder: FaultFinder = {
    checker,
    faults(schema, subject) {
      if (checker.accepts(schema, subject.value)) return [];
      depth++;
      const readings = depth > MAX_DEPTH ? [] : checker.readings(schema, subject.value);
      const [faults = []] = readings
        .map((value) => faultsOf(finder, schema, { ...subject, value }))
        .sort((a, b) => a.length - b.length);
      depth--;
      const refused = {
        at: subject.at,
        asked: schema.path,
        text: `${nameAt(subject.at)} does not meet its schema`,
      };
      return faults.length > 0 ? faults : [refused];
    },
  };
  return finder;
}

function faultsOf(finder: FaultFinder, schema: Located, subject: PayloadPart): PayloadFault[] {
  const { checker } = finder;
  const brokenIn = (parts: readonly Located[]): { part: Located; keyword: string }[] =>
    parts.flatMap((part) =>
      checker.brokenKeywords(part, subject.value).map((keyword) => ({ part, keyword })),
    );
  const own = brokenIn(partsOf(checker.root, schema));
  // If a `oneOf` or `anyOf` fails too, the discriminator's fault is dropped, since the choice explains the
  // subtype's faults.
  const isExplained = own.some(({ keyword }) => keyword === "oneOf" || keyword === "anyOf");
  const broken = isExplained
    ? own.filter(({ keyword }) => keyword !== "discriminator")
    : brokenIn(checker.partsFor(schema, subject.value));
  // A value of the wrong type breaks many other keywords too, so only the type is reported.
  const wrong = broken.find(({ keyword }) => ["type", "enum", "const"].includes(keyword));
  if (wrong) {
    const { part, keyword } = wrong;
    return [wrongValue(subject, allowedInWords(part.node, versionOf(checker.root)), [...part.path, keyword])];
  }
  const faults = broken.flatMap(({ part, keyword }) => keywordFaults(finder, part, keyword, subject));
  // A wrong tag's fault lists the valid tags, so the other faults of that field are dropped: they could
  // contradict it.
  const ofTag = faults.find(({ asked }) => asked.at(-1) === "discriminator");
  const told = faults.filter((fault) => !ofTag || fault === ofTag || nameAt(fault.at) !== nameAt(ofTag.at));
  return [...new Map(told.map((fault) => [fault.text, fault])).values()];
}

function keywordFaults(
  finder: FaultFinder,
  part: Located,
  keyword: string,
  subject: PayloadPart,
): PayloadFault[] {
  const { checker } = finder;
  const { value, at } = subject;
  if (keyword === "oneOf" || keyword === "anyOf") return choiceFaults(finder, part, keyword, subject);
  if (keyword === "not") return denialFaults(finder, schemaAt(part, "not"), subject);
  if (keyword === "if" && part.node.then === false && checker.accepts(schemaAt(part, "if"), value))
    return denialFaults(finder, schemaAt(part, "if"), subject);
  if (keyword === "if") return finder.faults(consequence(part, value, finder.checker), subject);
  if (keyword === "items" && Array.isArray(value)) return itemFaults(finder, part, { value, at });
  if (keyword === "contentSchema") return contentFaults(finder, part, subject);
  if (isObject(value)) {
    const discriminator = keyword === "discriminator" && finder.checker.discriminators.of(part);
    if (discriminator) {
      const { field, subtypes } = discriminator;
      const tags = subtypes.flatMap(({ schema, tags: own }) => {
        const ofField = partsOf(checker.root, schema).map((each) => schemaAt(each, "properties", field));
        const isAllowed = (tag: Json): boolean =>
          [tag, checker.readContent?.(String(tag)) ?? tag].some((reading) =>
            ofField.every((each) => checker.accepts(each, reading)),
          );
        return own.filter(isAllowed).map(shownValue);
      });
      return [wrongValue(fieldOf({ value, at }, field), tags, [...part.path, keyword])];
    }
    if (keyword === "required") return missingFields(part, { value, at });
    if (keyword === "properties") return faultsInFields(finder, part, { value, at });
    if (keyword.startsWith("dependent")) return dependentFaults(finder, part, { value, at });
  }
  return [valueFault(part, keyword, subject)];
}

/** The faults of the JSON that a string holds, such as an event's `data`. */
function contentFaults(finder: FaultFinder, part: Located, { value, at }: PayloadPart): PayloadFault[] {
  const content = finder.checker.readContent?.(String(value));
  if (content !== undefined) return finder.faults(schemaAt(part, "contentSchema"), { value: content, at });
  return [
    {
      at,
      asked: [...part.path, "contentSchema"],
      text: `${nameAt(at)} is ${shownValue(value)}, but must hold JSON`,
    },
  ];
}

function itemFaults(finder: FaultFinder, part: Located, { value, at }: PayloadPart<Json[]>): PayloadFault[] {
  return value.flatMap((item, index) =>
    schemasOfItem([part], index).flatMap((schema) =>
      finder.faults(schema, { value: item, at: [...at, index] }),
    ),
  );
}
