import { describe, expect, test } from "vitest";
import { OPENAPI_3 } from "../../src/spec/version.js";
import { bodyPath, compile, exampleValues, reshaped } from "../support/compile.js";
import { valueAt } from "../../src/json/pointer.js";

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

describe.each(OPENAPI_3)("in OpenAPI %s", (version) => {
  const written = async (text: string) => reshaped(await compile(text, { version, language: 2 }));

  test.each(["any", "one"])("`%s_of` keeps branches that overlap as they are", async (role) => {
    const { components } = await written(
      `a = b | c ; (* @structural ${role}_of *)\nb = x: 1 + y: 1 ; c = x: 1 + z: 1 ;`,
    );
    expect(components.schemas.a).toEqual({ [`${role}Of`]: [ref("b"), ref("c")] });
  });

  test("`all_of` refers to the parent, whose discriminator lists its children at any depth", async () => {
    const { schemas } = (
      await written(`pet = kind: string ; (* @discriminator kind tabby=cat *)
      cat = ...pet + lives: integer ; (* @structural all_of *)
      lion = ...cat ; (* @structural all_of *)`)
    ).components;
    expect(schemas.cat.allOf).toEqual([
      ref("pet"),
      { type: "object", required: ["lives"], properties: { lives: { type: "integer" } } },
    ]);
    expect(schemas.pet.discriminator).toEqual({
      propertyName: "kind",
      mapping: { tabby: ref("cat").$ref, lion: ref("lion").$ref },
    });
  });

  test("a patch requires nothing, has no default or `readOnly` field, and is sent as a merge patch", async () => {
    const { paths, components } = await written(`(* Endpoint: PATCH /a *) a = body patch<user> ;
      user = id + size + address ; address = city: string ;
      id = integer ; (* @constraint readOnly=true *)
      size = integer ; (* @constraint default=3 *)`);
    expect(Object.keys(paths["/a"].patch.requestBody.content)).toEqual(["application/merge-patch+json"]);
    expect(components.schemas.patchOfUser).toEqual({
      type: "object",
      properties: { size: { type: "integer" }, address: ref("patchOfAddress") },
    });
    expect(components.schemas.patchOfAddress.required).toBeUndefined();
  });
});

test.each([
  "a = [ b: patch<c> ] ; c = a + [ d: ( a | c ) ] ;",
  "a = patch<c> ; c = [ b: ( 1 | d ) ] ; d = ( b: number ) | ( [ b: d ] ) ;",
])("the patch of the recursive %j is finite", async (text) => {
  const { schemas, labels } = await compile(text);
  expect(labels.filter((label) => !label.startsWith("ambiguous"))).toEqual([]);
  expect(Object.keys(schemas).length).toBeLessThan(10);
});

test("a `one_of` branch that another always accepts is reported", async () => {
  const { labels } = await compile("a = b | c ; (* @structural one_of *)\nb = x: 1 + y: 1 ; c = x: 1 ;");
  expect(labels).toEqual(["ambiguous-choice:1"]);
});

test("examples carry the tag of their rule", async () => {
  const { root } = await compile(`(* Endpoint: POST /a *) a = b | c ; (* @discriminator kind bee=b *)
    b = kind: string + x: 1 ; c = kind: string + y: 1 ;`);
  expect(exampleValues(valueAt(root, bodyPath("/a")))).toEqual([
    { kind: "bee", x: 1 },
    { kind: "c", y: 1 },
  ]);
});

test("a grouping that a choice reaches twice gives its branches once", async () => {
  const grouping = "(* @structural transparent_oneof_grouping *)";
  const { schemas } = await compile(`a = outer | inner ;
    outer = inner | m ; ${grouping}
    inner = k | j ; ${grouping}
    k = integer ; j = integer ; m = integer ;`);
  expect(schemas.a.oneOf).toHaveLength(3);
});
