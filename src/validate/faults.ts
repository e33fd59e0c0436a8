import { isObject, type Json } from "../json/json.js";
import type { SchemaChecker } from "../schema/checker.js";
import { partsOf, schemaAt, schemasIn } from "../schema/parts.js";
import type { Located } from "../spec/operations.js";
import { versionOf } from "../spec/version.js";
import { choiceFaults } from "./choice-faults.js";
import { nameAt, type Fault, type Judge, type Spot } from "./fault.js";
import { denialFaults, dependentFaults, faultsInFields, missingFields } from "./field-faults.js";
import { allowedBy, valueFault, wrongValue } from "./value-faults.js";

/** Far more than a payload's own depth can need; only schemas that nest choices without end get here. */
const MAX_DEPTH = 400;

/** Keywords that are explained together, each with the one that stands for it. */
const EXPLAINED_WITH: Record<string, string> = {
  patternProperties: "properties",
  additionalProperties: "properties",
  prefixItems: "items",
  dependentSchemas: "dependentRequired",
};

/** Ajv says which keywords a value breaks; this follows them down to what the sender must mend. */
export function judgeWith(checker: SchemaChecker): Judge {
  let depth = 0;
  const judge: Judge = {
    checker,
    faults(schema, spot) {
      if (checker.accepts(schema, spot.value)) return [];
      depth++;
      const faults = depth > MAX_DEPTH ? [] : faultsOf(judge, schema, spot);
      depth--;
      const refused = {
        at: spot.at,
        asked: schema.path,
        text: `${nameAt(spot.at)} does not meet its schema`,
      };
      return faults.length > 0 ? faults : [refused];
    },
  };
  return judge;
}

function faultsOf(judge: Judge, schema: Located, spot: Spot): Fault[] {
  const { checker } = judge;
  const broken = partsOf(checker.root, schema).flatMap((part) => {
    const keywords = checker
      .brokenKeywords(part, spot.value)
      .map((keyword) => EXPLAINED_WITH[keyword] ?? keyword);
    return [...new Set(keywords)].map((keyword) => ({ part, keyword }));
  });
  // A value of the wrong type breaks much else, to no one's benefit.
  const wrong = broken.find(({ keyword }) => ["type", "enum", "const"].includes(keyword));
  if (wrong) {
    const { part, keyword } = wrong;
    return [wrongValue(spot, allowedBy(part.node, versionOf(checker.root)), [...part.path, keyword])];
  }
  const faults = broken.flatMap(({ part, keyword }) => keywordFaults(judge, part, keyword, spot));
  return [...new Map(faults.map((fault) => [fault.text, fault])).values()];
}

function keywordFaults(judge: Judge, part: Located, keyword: string, spot: Spot): Fault[] {
  const { value, at } = spot;
  if (keyword === "oneOf" || keyword === "anyOf") return choiceFaults(judge, part, keyword, spot);
  if (keyword === "not") return denialFaults(judge, part, spot);
  if (keyword === "then" || keyword === "else") return judge.faults(schemaAt(part, keyword), spot);
  if (keyword === "if" || keyword === "allOf") return [];
  if (keyword === "items" && Array.isArray(value)) return itemFaults(judge, part, { value, at });
  if (isObject(value)) {
    if (keyword === "required") return missingFields(judge, part, { value, at });
    if (keyword === "properties") return faultsInFields(judge, part, { value, at });
    if (keyword === "dependentRequired") return dependentFaults(judge, part, { value, at });
  }
  return [valueFault(part, keyword, spot)];
}

function itemFaults(judge: Judge, part: Located, { value, at }: Spot<Json[]>): Fault[] {
  const [leading, rest] = [schemasIn(part, "prefixItems"), schemaAt(part, "items")];
  return value.flatMap((item, index) =>
    judge.faults(leading[index] ?? rest, { value: item, at: [...at, index] }),
  );
}
