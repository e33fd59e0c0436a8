// Names that are keywords elsewhere must be names here: the generator's dictionaries, renamed, mean and lint the same.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SchemaChecker } from "../../../src/schema/checker.js";
import { seededIntegers } from "../../../src/schema/sampling/random.js";
import { OPENAPI_3 } from "../../../src/spec/version.js";
import { onlyBodyPath } from "../../support/compile.js";
import { built } from "../../support/project.js";
import { LABELS, randomness, writeDictionary } from "./dictionaries.js";
import { Interpreter } from "./interpreter.js";
import { valuesFor } from "./values.js";

const RUNS = Number(process.env.RUNS ?? 25);
const SEED = Number(process.env.SEED ?? 1);

const KEYWORDS =
  `$ref $id $schema $anchor $dynamicRef $dynamicAnchor $defs $comment $vocabulary id definitions type enum
  const default example examples format pattern nullable items prefixItems additionalItems contains minContains
  maxContains properties patternProperties additionalProperties propertyNames unevaluatedItems unevaluatedProperties
  required dependentRequired dependentSchemas dependencies allOf anyOf oneOf not if then else minimum maximum
  exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength minItems maxItems uniqueItems minProperties
  maxProperties title description summary deprecated readOnly writeOnly contentEncoding contentMediaType contentSchema
  discriminator propertyName mapping xml nodeType wrapped attribute externalDocs openapi swagger info servers url
  variables paths webhooks components schemas schema itemSchema content encoding parameters name in style explode
  headers links callbacks responses requestBody requestBodies security securitySchemes tags operationId value
  dataValue serializedValue externalValue get post x-example x-webhooks constructor __proto__`.split(/\s+/);
/** Spectral's rules look for these together, so they are drawn more often. */
const SOUGHT = "type enum default example examples schema content $ref items properties headers format".split(
  " ",
);

const names = fc.uniqueArray(fc.oneof(fc.constantFrom(...SOUGHT), fc.constantFrom(...KEYWORDS)), {
  minLength: LABELS.length,
  maxLength: LABELS.length,
});
const literals = fc.shuffledSubarray(
  ["array", "string", "#/components/schemas/r1", "#/nowhere", "<script>", "a.yaml"],
  {
    minLength: 2,
    maxLength: 2,
  },
);

const lintOf = async (text: string, openapi: string) => {
  const result = await built({ "api.ebnf": text }, { openapi }, { through: "lint" });
  const codes = result.findings.filter(({ severity }) => severity !== "info").map(({ code }) => code);
  return { ...result, codes: [...new Set(codes)].sort() };
};

test(
  "fields and values that are named like keywords change no finding and no verdict",
  { timeout: 0 },
  async () => {
    const property = fc.asyncProperty(
      randomness.map((start) => writeDictionary(start())),
      names,
      literals,
      fc.constantFrom(...OPENAPI_3),
      async (written, labels, [x, y], version) => {
        // A limit on the texts would tell the new ones from the old.
        const text = written
          .replace(/string ; \(\* @constraint.*/g, "string ;")
          .replace(/^(r\d = r\d ;) \(\* @constraint.*/gm, "$1");
        const label = (name: string) => labels[LABELS.indexOf(name)] ?? name;
        const renamed = text
          .replace(/"[xy]"/g, (literal) => `"${literal === '"x"' ? x : y}"`)
          .replace("x=t0", `"${x}"=t0`)
          .replace(/(?<!header |query |")\b[a-e](?=:)|(?<= - )[a-e]\b/g, (name) => `"${label(name)}"`);
        const rename = (value) => {
          if (typeof value !== "object" || value === null)
            return value === "x" ? x : value === "y" ? y : value;
          if (Array.isArray(value)) return value.map(rename);
          return Object.fromEntries(Object.entries(value).map(([key, held]) => [label(key), rename(held)]));
        };
        const [before, after] = [await lintOf(text, version), await lintOf(renamed, version)];
        fc.pre(before.root !== undefined && !before.codes.includes("list-of-itself"));
        // A literal is a branch's title, and so may well be reported as a script.
        expect(
          after.codes.filter((code) => code !== "no-script-tags-in-markdown"),
          renamed,
        ).toEqual(before.codes);
        expect(
          after.findings.filter(({ severity }) => severity === "error"),
          renamed,
        ).toEqual([]);

        const [interpreter, next] = [new Interpreter(text), seededIntegers(text)];
        const [old, now] = [before, after].map(({ root }) => new SchemaChecker(root));
        for (const rule of interpreter.rules.keys()) {
          const at = [...onlyBodyPath(before.root, `/${rule}`), "schema"];
          for (const value of valuesFor(interpreter, rule, (below) => next(0, below - 1), 10))
            expect(now!.accepts(at, rename(value)), renamed).toBe(old!.accepts(at, value));
        }
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  },
);

test.each(OPENAPI_3)(
  "in %s every keyword is a field, a parameter and a key of written values",
  async (version) => {
    const fields = (type: string) => KEYWORDS.map((name) => `"${name}": ${type}`).join(" + ");
    const data = JSON.stringify({
      type: "array",
      enum: [1, 1],
      default: 2,
      $ref: "#/components/schemas/texts",
      $id: "a",
      title: "<script>",
    });
    const { codes, root } = await lintOf(
      `(* Endpoint: POST /a
        @x-data ${data} *)
     all = texts + lists + records + [ free: object ] (* @example ${data} *) (* @constraint default=${data} *) (* @x-data ${data} *) ;
     (* Endpoint: GET /a *)
     query = ...texts ;
     texts = ${fields('"array"')} ;
     lists = ${fields("2{ 1 }")} ;
     records = ${fields('( type: "integer" + default: "no" + example: true + schema: ( type: "string" ) )')} ;`,
      version,
    );
    expect(codes).toEqual(["info-contact", "info-description", "oas3-api-servers", "operation-description"]);
    expect(Object.keys(root.components.schemas.texts.properties)).toEqual(KEYWORDS);
  },
);
