import assert from "node:assert/strict";
import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "../../src/findings/source.js";
import { canonical, isContainer } from "../../src/json/json.js";
import { writeDocument } from "../../src/json/write.js";
import { merged, ref } from "./support.js";

// Few names, so that a fragment keeps meeting what the spec has.
const pick = fc.constantFrom;
const some = (model: object) => fc.record(model as any, { requiredKeys: [], noNullPrototype: true });
const named = (names: string[], value: any) =>
  fc.dictionary(pick(...names), value, { maxKeys: 3, noNullPrototype: true });
const few = (item: any, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const both = (a: any, b: any) => fc.tuple(a, b).map(([one, other]: any) => ({ ...one, ...other }));

const word = pick("a", "b", "c");
const data = fc.oneof(word, fc.nat(2), pick(null), few(word), named(["type", "const", "nullable"], word));
const reference = pick(ref("text"), ref("count"), { $ref: "other.yaml" });
const limit = fc.oneof(fc.nat(3), fc.boolean());
const notes = some({ description: word, nullable: fc.boolean(), example: data });
const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    reference,
    notes,
    both(reference, notes),
    both(fc.record({ allOf: fc.tuple(reference) }), notes),
    fc.record({ anyOf: fc.tuple(reference, pick({ type: "null" })) }),
    both(
      some({
        type: pick("string", ["string", "null"], ["string", "integer"]),
        enum: few(word, 1),
        const: word,
      }),
      notes,
    ),
    some({ type: pick("integer"), minimum: fc.nat(3), exclusiveMinimum: limit, examples: few(fc.nat(2)) }),
    both(fc.record({ oneOf: few(tie("schema"), 1) }), notes),
    some({
      type: pick("object"),
      required: few(word),
      properties: named(["a", "security", "example", "__proto__"], tie("schema")),
      additionalProperties: fc.oneof(fc.boolean(), tie("schema")),
    }),
  ),
}));
const parameter = fc.oneof(
  pick(ref("page", "parameters")),
  both(fc.record({ name: pick("page", "dry"), in: pick("query") }), some({ schema })),
);
const response = fc.oneof(
  pick(ref("gone", "responses")),
  some({ description: word, content: named(["text/plain"], some({ schema, example: data })) }),
);
const security = few(named(["A", "B"], few(word)));
const operation = some({
  tags: few(word),
  // OpenAPI allows a list to name each parameter once.
  parameters: fc.uniqueArray(parameter, { selector: ({ name = "page" }: any) => name }),
  security,
  responses: named(["200", "default"], response),
});
const pathItems = named(["/a", "/b"], some({ get: operation, post: operation }));
const parts = some({
  info: some({ title: word, contact: some({ name: word }) }),
  tags: few(both(fc.record({ name: word }), some({ description: word }))),
  servers: few(both(fc.record({ url: word }), some({ description: word }))),
  security,
  paths: pathItems,
  webhooks: pathItems,
  components: some({ schemas: named(["x", "y"], schema) }),
  "x-list": few(data),
});
const fragment = both(
  parts,
  some({
    openapi: pick("3.0.3"),
    "x-ebnf-openapi": some({
      addSecurity: security,
      securedResponses: pick({ 401: { description: "No" } }),
      everyWebhook: operation,
    }),
  }),
);

const baseIn = (openapi: string) => ({
  openapi,
  components: {
    schemas: { text: { type: "string" }, count: { type: "integer" } },
    parameters: { page: { name: "page", in: "query" } },
    responses: { gone: { description: "Gone" } },
  },
});
const files = { "other.yaml": { type: "array", nullable: true, items: { $ref: "other.yaml" } } };
const cases = [pick("3.0.3", "3.1.0"), parts, fragment] as const;
const settings = { seed: 1, numRuns: Number(process.env.RUNS ?? 400) };

test("a fragment applied twice equals it applied once", async () => {
  await fc.assert(
    fc.asyncProperty(...cases, async (openapi, earlier, given) => {
      const once = await merged(baseIn(openapi), [earlier, given], { files });
      const twice = await merged(baseIn(openapi), [earlier, given, given], { files });
      const onItsOwnOutput = await merged(writeDocument(once.root, "yaml"), [given], { files });
      expect(canonical(twice.root)).toBe(canonical(once.root));
      expect(canonical(onItsOwnOutput.root)).toBe(canonical(once.root));
    }),
    settings,
  );
});

/** Keys that merging makes from others, or that name what came from another file. */
const MADE =
  /^(?:\d+|type|nullable|enum|example|x-examples|minimum|exclusiveMinimum|allOf|anyOf|x-webhooks|security|other|post|get)$/;

test("every node stands once in the result, and has its origin at its key in a source file", async () => {
  await fc.assert(
    fc.asyncProperty(...cases, async (openapi, earlier, given) => {
      const { root, origins, originAt } = await merged(baseIn(openapi), [earlier, given], { files });
      const seen = new Set();
      const visit = (node: any, path: string[]) => {
        if (!isContainer(node)) return;
        // `expect` is too slow to call for every key.
        assert(!seen.has(node));
        seen.add(node);
        for (const [key, child] of Object.entries(node)) {
          const origin = originAt(...path, key);
          assert.match(origin.source.path, /^\/project\/(?:base|1|2|other)\.yaml$/);
          if (path.length > 0) assert.notEqual(origin, origins.root);
          if (!MADE.test(key)) assert.equal(textOf(origin).replaceAll('"', ""), key);
          visit(child, [...path, key]);
        }
      };
      visit(root, []);
    }),
    settings,
  );
});
