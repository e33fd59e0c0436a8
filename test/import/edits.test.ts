// After an import the dictionary is the source, so the overlays must let an edit of it through.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededIntegers } from "../../src/schema/sampling/random.js";
import { OPENAPI_3 } from "../../src/spec/version.js";
import { randomness, writeDictionary } from "../dictionary/exactness/dictionaries.js";
import { compile, reshaped } from "../support/compile.js";
import { imported, importOf } from "./imported.js";
import { editorOf } from "./random-edits.js";

const head = { openapi: "3.1.0", info: { title: "Zoo", version: "1" } };
const ref = (name: string, section = "schemas") => ({ $ref: `#/components/${section}/${name}` });
const string = { type: "string" };
const record = (properties: object, more = {}) => ({ type: "object", properties, ...more });

/** The spec that is built once `from` has become `to` in the dictionary. */
async function edited(spec: object, from: string | RegExp, to: string) {
  const { built, findings } = await imported(spec, (text) => {
    expect(text).toMatch(from);
    return text.replace(from, to);
  });
  expect(findings.filter(({ code }) => code.startsWith("overlay-"))).toEqual([]);
  return built;
}

describe("shared parts", () => {
  const failure = (example?: string) => ({
    description: "Failed",
    content: { "text/plain": { schema: string, ...(example && { example }) } },
  });
  const [limit, gone, lost] = [
    ref("Limit", "parameters"),
    ref("Gone", "responses"),
    ref("Lost", "responses"),
  ];
  const get = (parameter: object, response: object) => ({
    get: { parameters: [parameter], responses: { 200: { description: "OK" }, 404: response } },
  });
  const zoo = {
    ...head,
    paths: {
      "/a": get(limit, gone),
      "/b": get({ ...limit, description: "Fewer here." }, gone),
      "/c": get(limit, lost),
      "/d": get(limit, failure("mine")),
      "/e": get(limit, failure("gone")),
    },
    components: {
      parameters: { Limit: { name: "limit", in: "query", schema: { type: "integer" } } },
      responses: { Gone: failure("gone"), Lost: failure("lost") },
    },
  };

  test("a key that a rule gains is the component's alone", async () => {
    const built = await edited(zoo, /^Gone =/m, "Gone = header why: string +");
    expect(built.components.responses.Gone.headers).toHaveProperty("why");
    expect(built.paths["/a"].get.responses[404]).toEqual(gone);
  });

  test("a use with its own description is written out, and can be edited on its own", async () => {
    const built = await edited(zoo, /limit: integer(?= \] +\(\* Fewer)/, "limit: number");
    expect(built.paths["/b"].get.parameters).toMatchObject([
      { description: "Fewer here.", schema: { type: "number" } },
    ]);
    expect(built.components.parameters).toEqual(zoo.components.parameters);
  });

  test("two components that are built alike stay apart", async () => {
    const built = await edited(zoo, /^Lost =/m, "Lost = header why: string +");
    expect(built.components.responses.Lost.headers).toHaveProperty("why");
    expect(built.components.responses.Gone).toEqual(failure("gone"));
    expect(built.paths["/c"].get.responses[404]).toEqual(lost);
  });

  test("a part that only looks like a component is not written again", async () => {
    const { built, files } = await imported(zoo);
    expect(built.paths["/d"].get.responses[404]).toEqual(failure("mine"));
    expect(files.has("overlays/imported.yaml")).toBe(false);
  });
});

describe.each(["3.0.3", "3.1.0"])("in %s, the child of a schema with a discriminator", (openapi) => {
  const Pet = record({ kind: string }, { required: ["kind"], discriminator: { propertyName: "kind" } });
  const child = (own: object) => ({ allOf: [ref("Pet"), own] });
  const schemas = {
    Pet,
    Cat: child(record({ purr: string }, { required: ["purr"] })),
    "v1.Dog": child(record({ bark: string })),
  };
  const zoo = { ...head, openapi, paths: {}, components: { schemas } };

  test("keeps its allOf with no overlay", async () => {
    const { built, overlay } = await imported(zoo);
    expect(built.components.schemas).toMatchObject(schemas);
    expect(overlay).toBeUndefined();
  });

  test("takes a new field", async () => {
    const built = await edited(zoo, "purr: string", "purr: string + lives: integer");
    expect(built.components.schemas.Cat).toEqual(
      child(record({ purr: string, lives: { type: "integer" } }, { required: ["purr", "lives"] })),
    );
  });

  test("takes its first required field", async () => {
    const built = await edited(zoo, "[ bark: string ]", "bark: string");
    expect(built.components.schemas["v1.Dog"]).toEqual(
      child(record({ bark: string }, { required: ["bark"] })),
    );
  });
});

describe("a choice", () => {
  const closed = (name: string) =>
    record({ [name]: string }, { required: [name], additionalProperties: false });
  const zoo = (pet: object, kind: (name: string) => object) => ({
    ...head,
    paths: {},
    components: { schemas: { pet, cat: kind("purr"), dog: kind("bark"), hen: kind("cluck") } },
  });

  test("that only has another keyword takes a new branch", async () => {
    const built = await edited(
      zoo({ anyOf: [ref("cat"), ref("dog")] }, closed),
      "cat | dog",
      "cat | dog | hen",
    );
    expect(built.components.schemas.pet).toEqual({ anyOf: [ref("cat"), ref("dog"), ref("hen")] });
  });
});

describe("where an overlay remains", () => {
  const linked = { 200: { description: "OK", links: { next: { operationId: "getA" } } } };
  const zoo = {
    ...head,
    paths: { "/a": { summary: "All of a.", get: { operationId: "getA", responses: linked } } },
    components: {
      schemas: {
        pen: record(
          { ink: string, size: { type: "integer", enum: ["S", "L"] } },
          { required: ["cap", "ink"], additionalProperties: false },
        ),
        odd: { allOf: [ref("pen"), record({ k: { ...string, example: 1 } })] },
      },
    },
  };

  test("it follows its operation to a new route", async () => {
    const built = await edited(zoo, "GET /a", "GET /b");
    expect(built.paths["/b"]).toMatchObject({ summary: "All of a.", get: { responses: linked } });
  });

  test("it adds only what a list lacks", async () => {
    expect(
      (await edited(zoo, "ink: string", "[ ink: string ] + lid: 1")).components.schemas.pen.required,
    ).toEqual(["lid", "cap"]);
  });

  test("it would undo edits without its guards, which the random edits below would notice", async () => {
    const { files } = await importOf({
      ...zoo,
      components: { schemas: { pen: { ...record({ k: string }), oneOf: [{ type: "object" }] } } },
    });
    const overlay =
      'overlay: 1.1.0\ninfo: { title: a, version: "1" }\nactions: [{ target: $..k, update: { type: string } }]';
    const edit = await editorOf(new Map(files).set("overlays/imported.yaml", overlay));
    const next = seededIntegers("guards");
    const outcomes = await Promise.all(Array.from({ length: 60 }, () => edit((below) => next(0, below - 1))));
    expect(outcomes).toContainEqual(expect.objectContaining({ kind: "another type", outcome: "undone" }));
  });

  test("an edit of what it replaces is an error at both lines", async () => {
    const { findings, dictionary } = await imported(zoo, (text) => text.replace('( "S" | "L" )', "boolean"));
    expect(findings).toMatchObject([
      {
        code: "overlay-outdated",
        message: expect.stringMatching(/api\.ebnf:\d+/),
        span: { source: { path: expect.stringMatching(/imported.yaml$/) } },
      },
    ]);
    expect(dictionary).toContain("(* overlays/imported.yaml changes pen, below. *)");
  });
});

test("a random edit shows in the built spec, or the build reports it", { timeout: 0 }, async () => {
  const tally: Record<string, number> = {};
  const property = fc.asyncProperty(
    randomness.map((start) => writeDictionary(start())),
    fc.constantFrom(...OPENAPI_3),
    async (text, version) => {
      // The guards and cross-field rules of such a spec leave much to the overlay.
      const result = await compile(text, { version });
      fc.pre(result.root !== undefined);
      const edit = await editorOf((await importOf(reshaped(result))).files);
      const next = seededIntegers(text);
      for (let left = 12; left > 0; left--) {
        const { outcome = "no edit", about } = (await edit((below) => next(0, below - 1))) ?? {};
        expect(outcome, `${about}\n${text}`).not.toBe("undone");
        tally[outcome] = (tally[outcome] ?? 0) + 1;
      }
    },
  );
  await fc.assert(property, {
    numRuns: Number(process.env.RUNS ?? 12),
    seed: Number(process.env.SEED ?? 1),
    endOnFailure: true,
  });
  if (process.env.RUNS) console.log(tally);
  expect(tally.applied).toBeGreaterThan(10);
});
