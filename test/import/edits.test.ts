// After an import the dictionary is the source, so the overlays must let an edit of it through.
import { describe, expect, test } from "vitest";
import { imported } from "./imported.js";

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

  test("a use with its own description follows the one rule", async () => {
    const built = await edited(zoo, "limit: integer", "limit: number");
    expect(built.components.parameters.Limit.schema).toEqual({ type: "number" });
    expect(built.paths["/b"].get.parameters).toEqual(zoo.paths["/b"].get.parameters);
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
    expect(files.get("overlays/imported.yaml")).not.toContain("responses");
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

  test("keeps its allOf, which the dictionary alone does not state", async () => {
    const { built, share } = await imported(zoo);
    expect(built.components.schemas).toEqual(schemas);
    expect(share.schemas.whole).toBe(0);
  });

  test("takes a new field", async () => {
    const built = await edited(zoo, "purr: string", "purr: string + lives: integer");
    expect(built.components.schemas.Cat).toEqual(
      child(record({ purr: string, lives: { type: "integer" } }, { required: ["purr", "lives"] })),
    );
  });

  test("takes its first required field", async () => {
    const built = await edited(zoo, "[ bark: string ]", "bark: string");
    expect(built.components.schemas["v1.Dog"]).toEqual({ ...schemas["v1.Dog"], required: ["bark"] });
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

  test("whose branches are replaced says so above its rule, and not in the spec", async () => {
    const spec = zoo({ oneOf: [ref("cat"), ref("dog")] }, (name) => record({ [name]: string }));
    const { dictionary, built } = await imported(spec);
    expect(dictionary!.match(/\(\* overlays.*?=/g)).toEqual([
      "(* overlays/imported.yaml replaces all or part of pet, below. Edit it there too. *) pet =",
    ]);
    expect(JSON.stringify(built)).not.toContain("imported.yaml");
  });
});
